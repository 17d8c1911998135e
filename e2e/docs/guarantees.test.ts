// Each promise in docs/guarantees.md, with the file and the title of a test that shows it.
import { expect, test } from 'vitest';
import { read, rowsOf, sectionOf } from './markdown.ts';

const EVIDENCE = `
A product changes during a run
  packages/connector-shopify/test/paging.test.ts: has a product that changed while an earlier run was paging
More products share a timestamp than fit in a page
  packages/connector-bigcommerce/test/reading.test.ts: misses none when more products share a timestamp
Nothing changed
  packages/commerce/test/write-page.test.ts: writes no item row when nothing changed
An incremental run fails
  packages/commerce/test/sync-connection.test.ts: reads changes from the store's time less the overlap
A change moves no timestamp
  packages/connector-bigcommerce/test/reading.test.ts: cannot see a change to variants alone, which the next scan finds
The store gives an older version
  e2e/both-stores.test.ts: takes an older timestamp neither for news nor for a deletion
The store still gives it an hour later
  packages/commerce/test/write-page.test.ts: believes a store that has given the older version for over an hour
A timestamp was in the future when it was read
  packages/commerce/test/refusals.test.ts: takes an edit of a record whose time lay in the future
A record is invalid
  packages/commerce/test/write-page.test.ts: keeps a bad record with its payload, path and reason
The store corrects or deletes a rejected record
  packages/commerce/test/write-page.test.ts: clears a reject on
A response does not fit the mapping at all
  packages/commerce/test/write-page.test.ts: fails on a response that the mapping does not fit
The mapping now identifies records differently
  packages/commerce/test/refusals.test.ts: refuses a mapping that
A connection's store or name changes
  e2e/sync-failures.test.ts: a new name and a new store are each refused
A complete scan lacks a product
  packages/connector-shopify/test/faults.test.ts: a product that a scan missed is looked up before it is marked
The store reports a deletion
  packages/commerce/test/deletions.test.ts: marks what a deletion event names
A scan is incomplete, or may be
  packages/commerce/test/deletions.test.ts: marks nothing after a scan that did not complete
A variant is missing
  packages/commerce/test/deletions.test.ts: marks a variant only from a complete list
A reject has no id
  packages/commerce/test/deletions.test.ts: takes neither a rejected product nor one that lost its id as deleted
Over half of a stream's records are gone, and over 20
  e2e/sync-failures.test.ts: a mass deletion exits 1 and marks nothing
The process is killed
  e2e/kills.test.ts: SIGKILL leaves the rows of an undisturbed run
The store changed meanwhile
  packages/commerce/test/sync-connection.test.ts: scans again when the store has changed behind the checkpoint
The interrupted run had rejects
  packages/commerce/test/sync-connection.test.ts: counts the rejects from before the checkpoint
The next run has --full
  packages/commerce/test/sync-connection.test.ts: starts a scan that is asked for afresh
A checkpoint fails in three runs
  packages/commerce/test/sync-connection.test.ts: starts afresh when a checkpoint leads nowhere three times
Two processes sync one stream
  e2e/sync-failures.test.ts: a second process is turned away, but not by one that was killed
A stalled run continues after another took over
  packages/commerce/test/sync-connection.test.ts: cannot commit once another run has taken over
The disk is full, or the database is locked for 20 seconds
  e2e/sync-failures.test.ts: a full disk is named
One stream or connection fails
  e2e/sync-command.test.ts: a wrong token gives one message, and the other connections go on
`;

const promises = [...EVIDENCE.matchAll(/^(\S.*)\n {2}(\S+): (.*)/gm)].map((match) =>
  match.slice(1),
);

test('every guarantee has a test', () => {
  const rows = ['Changes', 'Deletions', 'Crashes'].flatMap((heading) =>
    rowsOf(sectionOf('docs/guarantees.md', heading)),
  );
  const listed = rows.map(([when]) => when.trim().replaceAll('`', ''));
  expect(listed).toEqual(promises.map(([when]) => when));
});

test('each of those tests exists', () => {
  expect(promises.filter(([, file, title]) => !read(file).includes(title))).toEqual([]);
});
