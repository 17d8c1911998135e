import type { KeyPath } from './problems.ts';

/** What a config is loaded for. A variable that is not set is a problem only if it is needed. */
export interface Needs {
  /** The connections to load. Defaults to all of them. */
  readonly connections?: readonly string[] | undefined;
  /** The destinations to load. Defaults to all if nothing else is left out, and otherwise to none. */
  readonly destinations?: readonly string[] | 'all' | undefined;
  /**
   * `worker`: `notify`, `console` and `concurrency` will not be used.
   * `credentials`: no store will be called. `database`: it will not be opened.
   */
  readonly without?: readonly ('worker' | 'credentials' | 'database')[];
}

const WORKER_KEYS = new Set<unknown>(['notify', 'console', 'concurrency']);
const SCHEDULE_KEYS = new Set<unknown>(['schedule', 'timezone']);
/** Keys that affect the rows even when no store is called. */
const OFFLINE_KEYS = new Set<unknown>([
  'connector',
  'mapping',
  'parameters',
  'renamedFrom',
  'layout',
  'reuseKeys',
  'streams',
]);

export function needsDestination(name: string, needs: Needs): boolean {
  const { connections, without = [] } = needs;
  const { destinations = connections || without.length > 0 ? [] : 'all' } = needs;
  return destinations === 'all' || destinations.includes(name);
}

export function isNeeded(path: KeyPath, needs: Needs): boolean {
  const { connections, without = [] } = needs;
  const [section, name, ...keys] = path;
  if (WORKER_KEYS.has(section)) return !without.includes('worker');
  if (section === 'database') return !without.includes('database');
  if (section === 'plugins') return connections?.length !== 0 || needs.destinations !== undefined;
  if (section === 'destinations' && name !== undefined) {
    if (isSchedule(path)) return !without.includes('worker');
    return needsDestination(String(name), needs) && !without.includes('credentials');
  }
  if (section !== 'connections' || name === undefined) return true;
  if (isSchedule(path)) return !without.includes('worker');
  if (connections && !connections.includes(String(name))) return false;
  return !without.includes('credentials') || keys.some((key) => OFFLINE_KEYS.has(key));
}

/** Whether the value can be left out when its variable is not set, instead of getting a placeholder. */
export function isOptional(path: KeyPath): boolean {
  return WORKER_KEYS.has(path[0]) || path[0] === 'database' || isSchedule(path);
}

function isSchedule([, , key, , streamKey]: KeyPath): boolean {
  return SCHEDULE_KEYS.has(key === 'streams' ? streamKey : key);
}
