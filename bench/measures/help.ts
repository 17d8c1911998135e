import { type Figure, type Size, show } from '../rig/figure.ts';
import { compare, inPairs } from '../rig/pairs.ts';
import { timeNode } from '../rig/process.ts';
import { CLI } from '../rig/shelfsync.ts';

export async function* help({ rounds }: Size): AsyncIterable<Figure> {
  const pairs = await inPairs(
    7 * rounds,
    () => timeNode('-e', '0'),
    () => timeNode(CLI, '--help'),
  );
  const { one, other, ratio } = compare(pairs, ({ seconds }) => seconds * 1000);
  yield {
    measure: '`shelfsync --help`',
    result: `**${show(ratio, 1)}x** the time of \`node -e 0\`: ${show(other)} ms against ${show(one)} ms`,
    target: 'At most 3x',
    isMet: ratio <= 3,
  };
}
