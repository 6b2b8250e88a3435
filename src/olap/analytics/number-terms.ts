/** The literals for computed numbers. Most nodes share their value with many, so each is spelled once. */
import { formatDouble } from '../../rdf/floating.js';
import { literal } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';

/** The last value seen for each hash is remembered. One that was displaced is only spelled again. */
const HASH_BITS = 15;

export class NumberTerms {
  private readonly values = new Float64Array(1 << HASH_BITS).fill(NaN);
  private readonly ids = newIds(1 << HASH_BITS);

  constructor(private readonly dictionary: Dictionary) {}

  ofIntegers(integers: Uint32Array | Float64Array, terms: Uint32Array): void {
    const { values, ids } = this;
    for (let i = 0; i < integers.length; i++) {
      const slot = integers[i] & ((1 << HASH_BITS) - 1);
      if (values[slot] !== integers[i]) this.remember(slot, integers[i], String, xsd.integer);
      terms[i] = ids[slot];
    }
  }

  ofDoubles(doubles: Float64Array, terms: Uint32Array): void {
    const { values, ids } = this;
    const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
    for (let i = 0; i < doubles.length; i++) {
      const slot = Math.imul(words[2 * i] ^ words[2 * i + 1], 0x9e3779b1) >>> (32 - HASH_BITS);
      if (values[slot] !== doubles[i]) this.remember(slot, doubles[i], formatDouble, xsd.double);
      terms[i] = ids[slot];
    }
  }

  private remember(
    slot: number,
    value: number,
    spell: (value: number) => string,
    datatype: string,
  ): void {
    this.values[slot] = value;
    this.ids[slot] = this.dictionary.intern(literal(spell(value), datatype));
  }
}
