import { randomBytes } from 'node:crypto';
import { literal } from '../../rdf/term.js';
import { type Value, valueOf } from '../../rdf/value.js';
import { xsd } from '../../rdf/vocabulary.js';
import { RegexCache } from './regex/regex-cache.js';

/** What the calls within one query share. */
export interface FunctionContext {
  readonly now: Value;
  readonly regexes: RegexCache;
  /** Keeps this query's blank nodes apart from the data's and from any other query's. */
  readonly blankNodePrefix: string;
  blankNodeCount: number;
  /** Tells the current solution from all others. The caller sets it before a volatile call. */
  solution: number;
}

export interface SparqlFunction {
  /** The caller checks this: `apply` relies on it. */
  arity: [min: number, max: number];
  /** The same operands may give another result, so no result may be reused. */
  volatile?: true;
  /** Undefined is the expression error. */
  apply(operands: Value[], context: FunctionContext): Value | undefined;
}

export type FunctionTable = Record<string, SparqlFunction>;

/** Few queries ask for the time or a blank node, and making either takes longer than a lookup. */
class LazyContext implements FunctionContext {
  readonly regexes = new RegexCache();
  blankNodeCount = 0;
  solution = 0;
  private time: Value | undefined;
  private prefix: string | undefined;

  constructor(private readonly date: Date) {}

  get now(): Value {
    return (this.time ??= valueOf(literal(this.date.toISOString(), xsd.dateTime)));
  }

  get blankNodePrefix(): string {
    return (this.prefix ??= `q${randomBytes(8).toString('hex')}`);
  }
}

/** Workers that share a query pass the same `now`. */
export const createFunctionContext = (now = new Date()): FunctionContext => new LazyContext(now);

export function unary(apply: (operand: Value) => Value | undefined): SparqlFunction {
  return { arity: [1, 1], apply: (operands) => apply(operands[0]) };
}

export function binary(apply: (a: Value, b: Value) => Value | undefined): SparqlFunction {
  return { arity: [2, 2], apply: (operands) => apply(operands[0], operands[1]) };
}
