import { HttpError } from '../problem.js';
import { REASONING, type Reasoning } from '../../reasoning/rules/names.js';

const MOST_PARAMETERS = 100_000;

/** The parameters of a URL or a form. Unlike `URLSearchParams`, it refuses bytes that are not UTF-8. */
export class Parameters {
  private readonly values = new Map<string, string[]>();
  private size = 0;

  add(encoded: string): this {
    for (const pair of encoded.split('&')) {
      if (pair === '') continue;
      const equals = pair.indexOf('=');
      if (equals < 0) this.append(decodeParameter(pair), '');
      else
        this.append(
          decodeParameter(pair.slice(0, equals)),
          decodeParameter(pair.slice(equals + 1)),
        );
    }
    return this;
  }

  append(name: string, value: string): void {
    if (++this.size > MOST_PARAMETERS)
      throw new HttpError(400, `The request has more than ${MOST_PARAMETERS} parameters.`);
    const values = this.values.get(name);
    if (values) values.push(value);
    else this.values.set(name, [value]);
  }

  names(): string[] {
    return [...this.values.keys()];
  }

  allowOnly(names: string[]): void {
    const other = this.names().find((name) => !names.includes(name));
    if (other !== undefined) throw wrong(other, `is none of ${names.join(', ')}`);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  one(name: string): string | undefined {
    const values = this.values.get(name);
    if (values && values.length > 1) throw wrong(name, 'is given more than once');
    return values?.[0];
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.one(name);
    if (value === undefined || choices.includes(value as Choice)) return value as Choice;
    throw wrong(name, `must be ${choices.join(' or ')}`);
  }

  boolean(name: string): boolean | undefined {
    if (this.one(name) === '') return true;
    const value = this.choice(name, ['true', 'false']);
    return value && value === 'true';
  }

  count(name: string): number | undefined {
    const value = this.one(name);
    if (value === undefined) return undefined;
    if (/^\d{1,15}$/.test(value)) return Number(value);
    throw wrong(name, 'must be a whole number');
  }

  json(name: string): unknown {
    if (!this.has(name)) return undefined;
    const text = this.one(name)!;
    try {
      return JSON.parse(text);
    } catch {
      throw wrong(name, 'must be JSON');
    }
  }

  /** Forms send the fields that were left empty too. */
  reasoning(): Reasoning | undefined {
    return this.one('reasoning') ? this.choice('reasoning', REASONING) : undefined;
  }

  /** For work that sees only asserted triples. */
  refuseReasoning(what: string, advice: string): void {
    if (this.values.get('reasoning')?.some((value) => value !== '' && value !== 'none'))
      throw wrong('reasoning', `has no effect on ${what}. ${advice}`);
  }

  /** The seconds that the client asks for, at most the server's. 0 is no limit. */
  timeout(most: number): number {
    const seconds = Number(this.one('timeout') ?? 0);
    if (!(seconds >= 0)) throw wrong('timeout', 'must be a number of seconds');
    return seconds && most ? Math.min(seconds, most) : seconds || most;
  }
}

const [SPACE, PERCENT, PLUS] = Buffer.from(' %+');
const DECODED = Buffer.alloc(4096);
/**
 * The value of each ASCII character as a hexadecimal digit. A non-digit has 128, which takes its
 * escape beyond ASCII and so off the cheap path.
 */
const DIGITS = Uint8Array.from({ length: 128 }, (_, code) => {
  const digit = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(digit) ? 128 : digit;
});

/** The cheap path, for a short text that stands for ASCII and has only sound escapes. */
function decodeAscii(text: string): string | undefined {
  if (text.length > DECODED.length) return undefined;
  let length = 0;
  let isChanged = false;
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code === PERCENT) {
      if (at + 2 >= text.length) return undefined;
      code = 16 * DIGITS[text.charCodeAt(++at)] + DIGITS[text.charCodeAt(++at)];
      isChanged = true;
    } else if (code === PLUS) {
      code = SPACE;
      isChanged = true;
    }
    if (!(code < 128)) return undefined;
    DECODED[length++] = code;
  }
  return isChanged ? DECODED.toString('latin1', 0, length) : text;
}

export function decodeParameter(text: string): string {
  const ascii = decodeAscii(text);
  if (ascii !== undefined) return ascii;
  // `replaceAll` makes an object for each match.
  const spaced = text.split('+').join(' ');
  try {
    return decodeURIComponent(spaced);
  } catch {
    // A percent sign that begins no escape stands for itself, as it does in browsers.
    return spaced.replace(/(?:%[\da-f]{2})+/gi, decodeEscapes);
  }
}

function decodeEscapes(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    throw new HttpError(400, `The escapes ${escapes.slice(0, 24)} in a parameter are not UTF-8.`);
  }
}

function wrong(name: string, problem: string): HttpError {
  return new HttpError(400, `The parameter "${name}" ${problem}.`);
}
