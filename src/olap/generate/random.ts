const DIGITS = Buffer.from('0123456789abcdef');
const UUID = '<urn:uuid:xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx>';
const FREE_DIGITS = [...UUID].flatMap((character, at) => (character === 'x' ? [at] : []));

/** Seeded numbers and IRIs, from Marsaglia's xorshift128, whose states do not repeat in any real run. */
export class Random {
  private readonly state = new Int32Array(4);
  private readonly text = Buffer.from(UUID);

  constructor(seed: number) {
    const { state } = this;
    new Float64Array(state.buffer)[0] = seed;
    state.set([0x2545f491, 0x6c078965], 2);
    // Seeds that differ in one bit need some steps to drift apart.
    for (let i = 0; i < 256; i++) this.next();
  }

  /** A whole number from 0 up to but not including `end`. */
  below(end: number): number {
    return (this.next() >>> 0) % end;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** A copy in any order, by Fisher and Yates. */
  shuffled<T>(items: readonly T[]): T[] {
    const copy = [...items];
    for (let last = copy.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [copy[last], copy[other]] = [copy[other], copy[last]];
    }
    return copy;
  }

  /** A version 4 UUID, as a term. */
  iri(): string {
    let bits = 0;
    for (let i = 0; i < FREE_DIGITS.length; i++) {
      bits = i % 8 === 0 ? this.next() : bits >>> 4;
      this.text[FREE_DIGITS[i]] = DIGITS[bits & 15];
    }
    return this.text.toString('latin1');
  }

  private next(): number {
    const { state } = this;
    const mixed = state[0] ^ (state[0] << 11);
    state[0] = state[1];
    state[1] = state[2];
    state[2] = state[3];
    return (state[3] ^= (state[3] >>> 19) ^ mixed ^ (mixed >>> 8));
  }
}
