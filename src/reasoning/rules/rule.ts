/** Rules as data, and the short notation in which the built-in ones are written. */
import { isLiteralKind, isNumericKind, Kind } from '../../rdf/kind.js';
import { iri } from '../../rdf/term.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';

/** A `?variable`, a term, or a term's id. */
export type Operand = string | number;

export const isVariable = (operand: Operand): boolean =>
  typeof operand === 'string' && operand[0] === '?';

/**
 * How a fact came about, one bit each. A rule marks what it concludes, and a premise may skip marked
 * facts where others stand in for them. That is what keeps the work near the size of the result.
 */
export const Mark = {
  /** By transitivity, so a chain of unmarked facts says the same. */
  Shortcut: 1,
  /** By a superclass or, for a domain or a range, by a superproperty too. */
  ByClass: 2,
  ByProperty: 4,
  /** By putting an equal term in that place. */
  SubjectReplaced: 8,
  ObjectReplaced: 16,
  Asserted: 32,
  /** It may have lost its last derivation in the retraction that is under way. */
  Doubted: 64,
  Deleted: 128,
} as const;

export const REPLACED = Mark.SubjectReplaced | Mark.ObjectReplaced;

export interface Atom {
  terms: [subject: Operand, predicate: Operand, object: Operand];
  /** The marks of the facts that it does not match. */
  skips?: number;
}

/** A test or, with `binds`, the value of a variable. */
export interface Computation {
  reads: Operand[];
  binds?: string;
  /** The function finds the ids of `reads` at those `slots`. It gives an id, or 0 for a test that fails. */
  compile(slots: number[], dictionary: Dictionary): (ids: Uint32Array) => number;
}

export interface Rule {
  name: string;
  body: Atom[];
  computations: Computation[];
  /** Empty where the rule concludes that the data contradicts itself. */
  head: Atom[];
  mark?: number;
  /** Whether it concludes its first premise again, which is news only in another context. */
  repeats?: boolean;
}

/** The rules that follow from each triple of `predicate` whose object is a list. */
export interface ListRule {
  predicate: string;
  expand(subject: number, members: number[]): Rule[];
}

export interface RuleSet {
  rules: Rule[];
  lists: ListRule[];
}

const NAMESPACES: Record<string, string> = { rdf: RDF, rdfs: RDFS, owl: OWL };

/** `a`, a prefixed name, a variable, or `#` and an id. */
export function operandOf(word: string): Operand {
  if (word[0] === '?') return word;
  if (word[0] === '#') return Number(word.slice(1));
  const [prefix, local] = (word === 'a' ? 'rdf:type' : word).split(':');
  return iri(NAMESPACES[prefix] + local);
}

type Test = (id: number, dictionary: Dictionary) => boolean;

const TESTS: Record<string, Test> = {
  iri: (id, dictionary) => dictionary.kind(id) === Kind.Iri,
  node: (id, dictionary) => dictionary.kind(id) <= Kind.Iri,
  literal: (id, dictionary) => isLiteralKind(dictionary.kind(id)),
  0: (id, dictionary) => isNumericKind(dictionary.kind(id)) && dictionary.number(id) === 0,
  1: (id, dictionary) => isNumericKind(dictionary.kind(id)) && dictionary.number(id) === 1,
};

export function testOf(variable: Operand, test: Test): Computation {
  return {
    reads: [variable],
    compile:
      ([slot], dictionary) =>
      (ids) =>
        Number(test(ids[slot], dictionary)),
  };
}

function distinct(first: Operand, second: Operand): Computation {
  return {
    reads: [first, second],
    compile:
      ([a, b]) =>
      (ids) =>
        Number(ids[a] !== ids[b]),
  };
}

/**
 * `text` is `premise, premise => conclusion, conclusion`. A premise is a triple, `?x != ?y`, or
 * `?x is` and one of `TESTS`. `skips` has the marks for each triple of the premises, in their order.
 */
export function rule(name: string, text: string, mark = 0, skips: number[] = []): Rule {
  const [premises, conclusions] = text.split('=>').map((side) =>
    side
      .split(',')
      .filter((part) => part.trim())
      .map((part) => part.trim().split(/\s+/)),
  );
  const atom = (words: string[]): Atom => ({ terms: words.map(operandOf) as Atom['terms'] });
  const body: Atom[] = [];
  const computations: Computation[] = [];
  for (const words of premises) {
    const [left, verb, right] = words;
    if (verb === '!=') computations.push(distinct(operandOf(left), operandOf(right)));
    else if (verb === 'is') computations.push(testOf(operandOf(left), TESTS[right]));
    else body.push({ ...atom(words), skips: skips[body.length] });
  }
  return { name, body, computations, head: conclusions.map(atom), mark };
}

/**
 * Two steps of a rule that lead back to the `fact` they began with. A rule that skips its own conclusions
 * never takes the second, yet a context that holds a part of the `cycle` gains the fact by it. Without
 * this rule, that would depend on which derivation happened to mark the fact between the steps.
 */
export function roundTrip(name: string, fact: string, cycle: string, skips: number): Rule {
  return { ...rule(`${name} twice`, `${fact}, ${cycle} => ${fact}`, 0, [skips]), repeats: true };
}

/** The premises that `property` leads from a variable to another term, and back. */
export const cycleAt = (variable: string, property: string): string =>
  `${variable} ${property} ?via, ?via ${property} ${variable}, ${variable} != ?via`;

/** Only the first premise skips shortcuts, so a pair is found once for each link, not for each node between. */
export function transitive(name: string, property: string, condition = ''): Rule[] {
  const chain = `?x ${property} ?y, ?y ${property} ?z, ?x != ?y, ?y != ?z`;
  const cycle = `${cycleAt('?y', property)}, ?x != ?y, ?x != ?via, ${condition}`;
  return [
    rule(name, `${chain}, ${condition} => ?x ${property} ?z`, Mark.Shortcut, [Mark.Shortcut]),
    roundTrip(name, `?x ${property} ?y`, cycle, Mark.Shortcut),
  ];
}
