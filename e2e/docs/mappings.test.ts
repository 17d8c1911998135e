import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { readYaml } from '@shelfsync/mapping/files';
import { describe, expect, it } from 'vitest';
import { decodeDocument } from '../../entries/headers.ts';
import { compileMapping, mapDocument, parseMapping } from '../../entries/mapping.ts';
import { processors } from '../../examples/plugins/processors.mjs';
import { STEP_SCHEMAS } from '../../packages/mapping/src/check/schema.ts';
import { STEP_WORDS } from '../../packages/mapping/src/definition.ts';
import { mapValue } from '../../packages/mapping/test/shop.ts';
import { blocksOf, ROOT, read } from './markdown.ts';

const page = read('docs/mappings.md');
const blocks = (text, kind) =>
  blocksOf(text).flatMap(({ info, body }) => (info.endsWith(kind) ? body : []));

describe('docs/mappings.md', () => {
  const examples = `${page}\n## the README\n${read('README.md')}`
    .split(/^## /m)
    .flatMap((section) =>
      blocks(section, 'response').map((response) => [section.split('\n')[0], section, response]),
    );
  const steps = [...page.matchAll(/^\| `([^`]+)` \| `([^`]+)` \| `([^`]+)` \|/gm)].map((match) =>
    match.slice(1),
  );

  it('has examples, and names every transform', () => {
    expect(examples.length).toBeGreaterThanOrEqual(5);
    expect(steps.length).toBeGreaterThanOrEqual(25);
    for (const name of [...STEP_WORDS, ...Object.keys(STEP_SCHEMAS)]) {
      expect(page).toMatch(new RegExp(`\`${name}\`|\`{ ${name}:`));
    }
  });

  it.each(examples)('is right about %s', async (_title, section, response) => {
    const mapping = compileMapping(parseMapping(blocks(section, 'yaml mapping')[0]));
    const document = decodeDocument(Buffer.from(response)).value;
    const { records, rejects, warnings } = await mapDocument(mapping, document);
    expect(records).toEqual(JSON.parse(blocks(section, 'json records')[0]));
    expect([...rejects, ...warnings]).toEqual([]);
  });

  it.each(steps)('is right that %s turns %s into %s', (step, input, output) => {
    const row = { source: 'v', transform: readYaml(step, 'step').content };
    expect(mapValue('json', row, { v: JSON.parse(input) })).toEqual(JSON.parse(output));
  });

  it('links to a processor that runs', () => {
    const transform = { processor: 'initials', options: { dots: true } };
    expect(mapValue('text', { value: 'Enamel Mug', transform }, {}, { processors })).toBe('E.M');
  });

  it('has a program that runs on the built package', async () => {
    const [program] = blocks(page, 'ts');
    const args = ['--input-type=module', '--eval', program];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT, env: {} });
    expect(stdout.trim()).toBe(program.split('// ')[1].trim());
  });
});
