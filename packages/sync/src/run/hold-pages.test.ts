import { expect, test } from 'vitest';
import { holdPages } from './hold-pages.ts';

/** The pages that are given, and how many had been read when the run began to wait for its turn. */
async function hold(pages, maxBytes) {
  let read = 0;
  let readEarly: number | undefined;
  async function* source() {
    while (read < pages.length) yield pages[read++];
  }
  const place = {
    isEarly: () => readEarly === undefined,
    async waitFor() {
      readEarly ??= read;
    },
  };
  const given = [];
  for await (const page of holdPages(source(), place, undefined, maxBytes)) {
    if (Object.keys(page).length > 0)
      given.push({ ...page, ...(place.isEarly() && { early: true }) });
  }
  return { given, readEarly };
}

const pages = [1, 2, 3, 4].map((id) => ({ document: [{ id }], checkpoint: id }));

test('pages are read ahead only until the limit, and given in order', async () => {
  expect(await hold(pages, 1000)).toEqual({ given: pages, readEarly: 4 });
  expect(await hold(pages, 1)).toEqual({ given: pages, readEarly: 2 });
});

test('a checkpoint is given early only if no record waits before it', async () => {
  const { given } = await hold([{ checkpoint: 'job' }, pages[0], { checkpoint: 'end' }]);

  expect(given).toEqual([{ checkpoint: 'job', early: true }, pages[0], { checkpoint: 'end' }]);
});

test('a page that cannot be serialized waits as it is', async () => {
  const odd = [pages[0], { document: [{ toString: () => 'odd' }] }, pages[1]];

  expect(await hold(odd)).toEqual({ given: odd, readEarly: 2 });
});
