/**
 * Our own algebra: that of https://www.w3.org/TR/sparql11-query/#sparqlAlgebra, as plain data.
 *
 * Translation leaves little for later stages to know:
 * - Blank nodes in patterns, path midpoints and aggregates have become hidden variables.
 * - A subquery's unprojected variables are renamed apart, so one name is one variable throughout.
 * - Only paths under `*`, `+` or `?` remain paths. The rest are triples, unions and filters.
 * - The `fn:` names of SPARQL's own functions have become those functions.
 * - IN and NOT IN have become `||` and `&&`.
 * - Reified triples and annotations have become triples with `rdf:reifies`.
 */
import { atomsOf, isTripleTerm, type Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';

/** `?name`. A hidden variable holds a `#`, which no user can write. */
export type Variable = `?${string}`;

/** A `Term`, a `Variable`, or a triple term with variables for some of its parts: `<<( ?s <p> ?o )>>`. */
export type Operand = string;

export const isVariable = (operand: Operand): operand is Variable => operand[0] === '?';

/** Whether it is a triple term with a variable in it, at any depth. */
export const isOpenTripleTerm = (operand: Operand): boolean =>
  isTripleTerm(operand) && atomsOf(operand).some(isVariable);

/** Those inside triple terms too, each as often as it occurs. */
export function variablesAmong(operands: Operand[]): Variable[] {
  return (operands.some(isTripleTerm) ? operands.flatMap(atomsOf) : operands).filter(isVariable);
}

export interface Triple {
  subject: Operand;
  predicate: Operand;
  object: Operand;
}

export type Path =
  | { type: 'link'; predicate: Term }
  /** One step forward along any other predicate. */
  | { type: 'negated'; predicates: Term[] }
  | { type: 'inverse' | 'zero-or-more' | 'one-or-more' | 'zero-or-one'; path: Path }
  | { type: 'sequence' | 'alternative'; paths: Path[] };

export type Expression =
  | { type: 'term'; term: Term }
  | { type: 'variable'; variable: Variable }
  /**
   * `name` is an operator (`&&`, `||`, `!`, `=`, `!=`, `<`, `>`, `<=`, `>=`, `+`, `-`, `*`, `/`,
   * `unary+`, `unary-`), a built-in function in lower case, or a function's bare IRI.
   * `&&` and `||` take any number of operands. `iri` takes the base, if any, as a second one.
   */
  | { type: 'call'; name: string; operands: Expression[] }
  | { type: 'exists'; pattern: Pattern };

/** The aggregates beyond SPARQL's own. */
export type Statistic =
  'percentile_cont' | 'percentile_disc' | 'stdev_samp' | 'stdev_pop' | 'var_samp' | 'var_pop';

export interface Aggregate {
  variable: Variable;
  name: 'count' | 'sum' | 'avg' | 'min' | 'max' | 'sample' | 'group_concat' | Statistic;
  distinct: boolean;
  /** Absent for `COUNT(*)`. */
  expression?: Expression;
  /** For `COUNT(DISTINCT *)`: the variables that tell solutions apart. */
  over?: Variable[];
  separator?: string;
  /** For a percentile: a number from 0 to 1, as a numeral. MEDIAN has become that of 0.5. */
  fraction?: string;
}

export interface OrderKey {
  expression: Expression;
  descending: boolean;
}

/** The solution modifiers, applied in the order of the fields. */
export interface Select {
  type: 'select';
  input: Pattern;
  order: OrderKey[];
  variables: Variable[];
  distinct: boolean;
  offset: number;
  limit?: number;
}

export interface Service {
  type: 'service';
  endpoint: Operand;
  silent: boolean;
  /** The group to send, with its braces, and its IRIs in full. */
  text: string;
  /** Only if the group may call IRI(), which needs it: a base can be a private path. */
  base?: string;
  /** The variables in scope of the group, each with the name it has in `text`. */
  variables: { variable: Variable; remote: string }[];
}

export type Pattern =
  /** Without triples, the one empty solution. */
  | { type: 'bgp'; triples: Triple[] }
  | { type: 'path'; subject: Operand; path: Path; object: Operand }
  | { type: 'join'; inputs: Pattern[] }
  | { type: 'union'; inputs: Pattern[] }
  | { type: 'left-join'; left: Pattern; right: Pattern; condition?: Expression }
  /** `right` is evaluated for each solution of `left`, whose variables it sees as an EXISTS would. */
  | { type: 'lateral'; left: Pattern; right: Pattern }
  | { type: 'minus'; left: Pattern; right: Pattern }
  | { type: 'filter'; input: Pattern; condition: Expression }
  | { type: 'extend'; input: Pattern; variable: Variable; expression: Expression }
  | { type: 'graph'; name: Operand; input: Pattern }
  /** `null` is UNDEF. */
  | { type: 'values'; variables: Variable[]; rows: (Term | null)[][] }
  /** Without keys, one group, even of no solutions. Only keys and aggregates stay in scope. */
  | { type: 'group'; input: Pattern; keys: Variable[]; aggregates: Aggregate[] }
  | Select
  | Service;

/** FROM and FROM NAMED, or their equivalents in the protocol. */
export interface DatasetClause {
  defaultGraphs: Term[];
  namedGraphs: Term[];
}

export type Query = {
  /** Projects what the form needs: the columns, the template's variables, or nothing for ASK. */
  pattern: Select;
  dataset?: DatasetClause;
  prefixes: Record<string, string>;
  /** Of its text, if there are any. */
  warnings?: Warning[];
} & (
  | { form: 'select' | 'ask' }
  /** Blank nodes in the template are terms, renewed for each solution. */
  | { form: 'construct'; template: Triple[] }
  | { form: 'describe'; resources: Operand[] }
);
