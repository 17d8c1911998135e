import { expect, test } from 'vitest';
import { parseEnvFile } from './env-file.ts';

test.each([
  ['A=plain', 'plain'],
  ['  export A = spaced  ', 'spaced'],
  ['A=pass#word', 'pass#word'],
  ['A=value # comment', 'value'],
  ['A= # only a comment', ''],
  ['A=a=b==', 'a=b=='],
  ['A="quoted # kept" # comment', 'quoted # kept'],
  ["A='$& \\n'", '$& \\n'],
  ['A="one\\ntwo \\"three\\""', 'one\ntwo "three"'],
  ['A="one\r\nB=two"\r\n', 'one\nB=two'],
  ['A=first\nA=last', 'last'],
  ['# A=old\nnot an assignment\nA=new\r\n', 'new'],
])('%j', (text, value) => {
  expect([...parseEnvFile(text)]).toEqual([['A', value]]);
});
