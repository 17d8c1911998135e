// Content-Type parsing beside its peers, and `parseJson` beside `JSON.parse`.

import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { parse as parseNewest } from 'content-type';
import { parse as parseFast } from 'fast-content-type-parse';
import { parseContentType, parseJson } from '../entries/headers.ts';

type Parser = (text: string) => unknown;

const ROUNDS = 200;
const WARM_UP_ROUNDS = 20;
const BATCH = 5000;

const HEADER_PARSERS: Record<string, Parser> = {
  shelfsync: parseContentType,
  'fast-content-type-parse': parseFast,
  'content-type 3': parseNewest,
  'content-type 1.0.5': createRequire(import.meta.url)('content-type-1').parse,
};

/** The five headers that were proposed as the benchmark of the content-type package. */
const COMMON = [
  'application/json',
  'application/json; charset=utf-8',
  'text/html; charset=utf-8',
  'multipart/form-data; boundary=----WebKitFormBoundary7MA4YWxkTrZu0gW',
  'application/xml; charset=iso-8859-1; version=1.0',
];

let serial = 0;

/** A flat string with no cached hash, as an HTTP parser makes for each request. */
function fresh(text: string): string {
  return Buffer.from(text, 'latin1').toString('latin1');
}

function headers(make: (common: string, unique: string) => string): () => string[] {
  return () =>
    Array.from({ length: BATCH }, (_, index) =>
      fresh(make(COMMON[index % COMMON.length] as string, (serial++).toString(36))),
    );
}

function page(firstId: bigint): () => string[] {
  const products = Array.from({ length: 250 }, (_, index) => {
    const variants = Array.from({ length: 4 }, (_, size) => ({
      sku: `SKU-${index}-${size}`,
      price: 19.99 + size,
      option_values: [{ id: size, label: `Size ${size}` }],
    }));
    const description = '<p>Spun from "merino" wool, and washable at 30 degrees.</p>'.repeat(6);
    const rest = JSON.stringify({ name: `Product ${index}`, description, variants });
    return `{"id":${firstId + BigInt(index)},${rest.slice(1)}`;
  });
  return () => [fresh(`{"data":[${products.join(',')}]}`)];
}

/**
 * Nanoseconds a call. The parsers take turns, each round starting with another, and the tenth
 * percentile of the rounds counts: other work on the machine only ever adds time.
 */
function measure(parsers: Record<string, Parser>, makeBatch: () => string[]): [string, number][] {
  const entrants = Object.entries(parsers).map(([name, parse]) => ({
    name,
    parse,
    samples: [] as number[],
  }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const first = Math.abs(round) % entrants.length;
    for (const { parse, samples } of [...entrants.slice(first), ...entrants.slice(0, first)]) {
      const batch = makeBatch();
      const start = performance.now();
      for (const text of batch) if (!parse(text)) throw new Error(`No result for ${text}`);
      if (round >= 0) samples.push(((performance.now() - start) * 1e6) / batch.length);
    }
  }
  return entrants.map(({ name, samples }) => [
    name,
    samples.sort((a, b) => a - b)[ROUNDS / 10] as number,
  ]);
}

function report(title: string, results: [string, number][]): void {
  const [ours = 0, ...others] = results.map(([, ns]) => ns);
  console.log(`\n${title}: ${(Math.min(...others) / ours).toFixed(2)}x the fastest other`);
  for (const [name, ns] of results)
    console.log(`  ${name.padEnd(26)}${ns.toFixed(0).padStart(9)} ns`);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
report(
  'Five common headers, fresh copies',
  measure(
    HEADER_PARSERS,
    headers((common) => common),
  ),
);
report(
  'All distinct: the five, each with a new parameter',
  measure(
    HEADER_PARSERS,
    headers((common, unique) => `${common}; id=${unique}`),
  ),
);
report(
  'All distinct: a new boundary each',
  measure(
    HEADER_PARSERS,
    headers(
      (_, unique) => `multipart/form-data; boundary=----Boundary${unique.padStart(24, 'Xq')}`,
    ),
  ),
);
report(
  'All distinct: a new short type each',
  measure(
    HEADER_PARSERS,
    headers((_, unique) => `application/vnd.${unique}+json`),
  ),
);

const JSON_PARSERS: Record<string, Parser> = { parseJson, 'JSON.parse': JSON.parse };
report('A page of 250 simulated products', measure(JSON_PARSERS, page(1000n)));
report('The same with ids past 2^53', measure(JSON_PARSERS, page(2n ** 60n)));
