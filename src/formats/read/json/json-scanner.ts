/** What may come next: a token, or the rest of one. */
type State =
  | 'value'
  | 'first-value'
  | 'key'
  | 'first-key'
  | 'colon'
  | 'after-value'
  | 'string'
  | 'escape'
  | 'hex'
  | 'word'
  | NumberState;

type NumberState = 'minus' | 'zero' | 'integer' | 'point' | 'fraction' | 'e' | 'sign' | 'exponent';

/** The grammar of a number (RFC 8259, 6): for each state, the characters that lead on, and where to. */
const NUMBER: Record<NumberState, [string, NumberState][]> = {
  minus: [
    ['0', 'zero'],
    ['123456789', 'integer'],
  ],
  zero: [
    ['.', 'point'],
    ['eE', 'e'],
  ],
  integer: [
    ['0123456789', 'integer'],
    ['.', 'point'],
    ['eE', 'e'],
  ],
  point: [['0123456789', 'fraction']],
  fraction: [
    ['0123456789', 'fraction'],
    ['eE', 'e'],
  ],
  e: [
    ['0123456789', 'exponent'],
    ['+-', 'sign'],
  ],
  sign: [['0123456789', 'exponent']],
  exponent: [['0123456789', 'exponent']],
};
const WHOLE_NUMBER: State[] = ['zero', 'integer', 'fraction', 'exponent'];
const WORDS = ['true', 'false', 'null'];

/** Checks JSON that comes in pieces, and measures it, in one pass that builds nothing. */
export class JsonScanner {
  values = 0;
  deepest = 0;
  private state: State = 'value';
  private afterString: State = 'after-value';
  /** What is missing of a word, or as many characters as there are of an escape's digits. */
  private missing = '';
  /** For each open bracket, 1 if it is an object's. */
  private open = new Uint8Array(64);
  private depth = 0;

  /** Whether the text may end here. */
  get isWhole(): boolean {
    return this.depth === 0 && (this.state === 'after-value' || WHOLE_NUMBER.includes(this.state));
  }

  /** How much of `piece` fits. If that is not all of it, the next character is the fault. */
  write(piece: string): number {
    let at = 0;
    while (at < piece.length && this.take(piece[at])) at++;
    return at;
  }

  private take(next: string): boolean {
    const { state } = this;
    switch (state) {
      case 'string':
        if (next === '"') return this.go(this.afterString);
        return next === '\\' ? this.go('escape') : next >= ' ';
      case 'escape':
        this.missing = 'XXXX';
        return next === 'u' ? this.go('hex') : '"\\/bfnrt'.includes(next) && this.go('string');
      case 'hex':
        return '0123456789abcdefABCDEF'.includes(next) && this.advance('string');
      case 'word':
        return next === this.missing[0] && this.advance('after-value');
      case 'value':
      case 'first-value':
      case 'key':
      case 'first-key':
      case 'colon':
      case 'after-value':
        return next <= ' ' ? ' \n\r\t'.includes(next) : this.begin(next);
      default:
        return this.takeInNumber(state, next);
    }
  }

  private begin(next: string): boolean {
    const { state, depth } = this;
    const isInObject = depth > 0 && this.open[depth - 1] === 1;
    const mayClose = state === 'after-value' || state === 'first-key' || state === 'first-value';
    if (mayClose && depth > 0 && next === (isInObject ? '}' : ']')) {
      this.depth--;
      return this.go('after-value');
    }
    if (state === 'after-value')
      return depth > 0 && next === ',' && this.go(isInObject ? 'key' : 'value');
    if (state === 'colon') return next === ':' && this.go('value');
    const isKey = state === 'key' || state === 'first-key';
    this.afterString = isKey ? 'colon' : 'after-value';
    return isKey ? next === '"' && this.go('string') : this.beginValue(next);
  }

  private beginValue(next: string): boolean {
    this.values++;
    if (next === '"') return this.go('string');
    if (next === '{' || next === '[') return this.enter(next === '{');
    if (next === '-') return this.go('minus');
    const word = WORDS.find((each) => each[0] === next);
    if (!word) return this.takeInNumber('minus', next);
    this.missing = word.slice(1);
    return this.go('word');
  }

  private takeInNumber(state: NumberState, next: string): boolean {
    for (const [characters, following] of NUMBER[state])
      if (characters.includes(next)) return this.go(following);
    return WHOLE_NUMBER.includes(state) && this.go('after-value') && this.take(next);
  }

  private enter(isObject: boolean): boolean {
    if (this.depth === this.open.length) {
      const longer = new Uint8Array(2 * this.depth);
      longer.set(this.open);
      this.open = longer;
    }
    this.open[this.depth++] = isObject ? 1 : 0;
    this.deepest = Math.max(this.deepest, this.depth);
    return this.go(isObject ? 'first-key' : 'first-value');
  }

  private advance(afterLast: State): boolean {
    this.missing = this.missing.slice(1);
    return this.missing !== '' || this.go(afterLast);
  }

  private go(state: State): true {
    this.state = state;
    return true;
  }
}
