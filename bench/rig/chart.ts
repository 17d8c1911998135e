import { type Figure, show } from './figure.ts';

type Bars = NonNullable<Figure['bars']>;

const WIDTH = 720;
const LEFT = 210;
const MAX_BAR_WIDTH = 370;
const TOP = 50;
const BAR = 18;
const GROUP = 2 * BAR + 20;

/** A pair of bars for each sync. It has its own background, to be read on a dark page too. */
export function drawChart(groups: readonly Bars[]): string {
  const longest = Math.max(...groups.flatMap(({ ours, baseline }) => [ours, baseline]));
  const height = TOP + groups.length * GROUP;

  function bar(y: number, seconds: number, name: string, colour: string): string[] {
    const width = Math.round((MAX_BAR_WIDTH * seconds) / longest);
    return [
      `<rect x="${LEFT}" y="${y}" width="${width}" height="${BAR}" fill="${colour}"/>`,
      `<text x="${LEFT + width + 6}" y="${y + 14}">${show(seconds, 1)} s, ${name}</text>`,
    ];
  }

  const title = 'Seconds for a whole process (shorter is better)';
  const shapes = groups.flatMap(({ label, ours, baseline }, at) => {
    const y = TOP + at * GROUP;
    return [
      `<text x="16" y="${y + BAR + 5}">${label}</text>`,
      ...bar(y, ours, 'shelfsync', '#0969da'),
      ...bar(y + BAR + 2, baseline, 'baseline', '#afb8c1'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#ffffff"/>',
    `<text x="16" y="28" font-size="15" font-weight="bold">${title}</text>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
