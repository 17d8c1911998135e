import type { Json } from '@shelfsync/mapping';

/** Each value is preceded by its type, and text and lists by their length. */
const [NULL, FALSE, TRUE, NUMBER, TEXT, LIST, OBJECT, END] = [1, 2, 3, 4, 5, 6, 7, 8] as const;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/**
 * A 64-bit hash, to tell a value from its own earlier self: not for secrets, nor for telling
 * millions apart. It walks the value, since making text for `node:crypto` takes longer than parsing did.
 */
export function hashJson(value: Json): string {
  const hash = new Hash();
  hash.value(value);
  return `${(hash.high >>> 0).toString(36)}.${(hash.low >>> 0).toString(36)}`;
}

/** Two lanes, each a multiply and rotate like the rounds of MurmurHash3 and xxHash. */
class Hash {
  high = 1;
  low = 2;

  value(value: Json | undefined): void {
    if (typeof value === 'string') this.text(value);
    else if (typeof value === 'number') this.number(value);
    else if (typeof value === 'boolean') this.word(value ? TRUE : FALSE);
    else if (value === null) this.word(NULL);
    else if (Array.isArray(value)) {
      this.word(LIST);
      for (const item of value) this.value(item);
      this.word(END);
    } else {
      this.word(OBJECT);
      for (const key in value) {
        this.text(key);
        this.value(value[key]);
      }
      this.word(END);
    }
  }

  number(value: number): void {
    double[0] = value;
    this.word(NUMBER);
    this.word(halves[0] as number);
    this.word(halves[1] as number);
  }

  text(text: string): void {
    const { length } = text;
    this.word(TEXT + (length << 4));
    let { high, low } = this;
    for (let at = 0; at < length; at += 2) {
      const word = text.charCodeAt(at) | (at + 1 < length ? text.charCodeAt(at + 1) << 16 : 0);
      high = mixHigh(high, word);
      low = mixLow(low, word);
    }
    this.high = high;
    this.low = low;
  }

  word(word: number): void {
    this.high = mixHigh(this.high, word);
    this.low = mixLow(this.low, word);
  }
}

function mixHigh(lane: number, word: number): number {
  return Math.imul(rotate(lane + Math.imul(word, 0x85ebca77), 13), 0x9e3779b1);
}

function mixLow(lane: number, word: number): number {
  return Math.imul(rotate(lane ^ Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
