import type { Database } from '@shelfsync/database';
import { changesTopic, refreshesTopic } from './changes-topic.ts';
import { deliveriesTopic } from './deliveries-topic.ts';
import { healthTopic } from './health-topic.ts';
import type { Notice, Topic } from './notice.ts';
import { rejectsTopic } from './rejects-topic.ts';

export interface NotifyChoices {
  readonly notifyChanges?: boolean;
}

/** What is looked at after each sync of a connection. A new kind of notice is one more entry. */
export function connectionTopics({ notifyChanges }: NotifyChoices): readonly Topic[] {
  return [healthTopic, rejectsTopic, ...(notifyChanges ? [changesTopic, refreshesTopic] : [])];
}

export const DESTINATION_TOPICS: readonly Topic[] = [healthTopic, deliveriesTopic];

/** Sends all that the topics have to tell of a subject, unless another process is doing so. */
export async function sendPending(
  database: Database,
  subject: string,
  topics: readonly Topic[],
  send: (notice: Notice) => Promise<void>,
): Promise<void> {
  const next = async () => {
    for (const topic of topics) {
      const pending = await topic(database, subject);
      if (pending) return pending;
    }
    return undefined;
  };
  // It looks again after each release, since a process that found the lock taken has left.
  while (await next()) {
    // No connection's name starts with a dash, so this is never the lock of a run.
    const lock = await database.lock(`-notify/${subject}`);
    if (!lock) return;
    try {
      // Another process may have sent it between the first look and the lock.
      const pending = await next();
      if (pending?.notice) await send(pending.notice);
      if (pending) await database.transaction(pending.remember);
    } finally {
      await lock.release();
    }
  }
}
