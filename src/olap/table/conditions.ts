/** Which members or values an entry of `where` selects. */
import { isNumericKind, Kind } from '../../rdf/kind.js';
import { literal, literalParts } from '../../rdf/term.js';
import { xsd } from '../../rdf/vocabulary.js';
import { isNumeric, valueOf, type Value } from '../../rdf/value.js';
import { compareCodePoints } from '../../sparql/functions/code-points.js';
import { compareValues, orderValues } from '../../sparql/functions/compare.js';
import { sequence } from '../../runtime/memory/buffers.js';
import { fold } from '../../rdf/fold-text.js';
import { checkBudget } from '../../runtime/budget.js';
import { localName, textOf } from '../definition/keys.js';
import { Problem } from '../definition/refusal.js';
import type { DateLevel } from '../definition/schema.js';
import type { Prefixes } from '../parameters/prefixes.js';
import { unknownName } from '../refusal.js';
import { iriOf } from './planning/fields.js';
import type { Heading } from './headings.js';
import type { Condition } from './planning/request.js';

/** A condition that says what passes, rather than what does not. */
export type Inclusion = Exclude<Condition, { except: unknown }>;

export interface Selected {
  /** 1 at each rank that passes. */
  passes: Uint8Array;
  /** The keys that were asked for, and that nothing has. */
  missing: string[];
}

/** What a bound on a level of dates looks like: a key of the level, or the start of one. */
const DATE_BOUNDS: Record<DateLevel, [RegExp, string]> = {
  hour: [/^\d{4}(-(0[1-9]|1[0-2])(-[0-3]\d(T[0-2]\d)?)?)?$/, '2013-06-01T09'],
  day: [/^\d{4}(-(0[1-9]|1[0-2])(-[0-3]\d)?)?$/, '2013-06-01'],
  week: [/^\d{4}(-W[0-5]\d)?$/, '2013-W22'],
  month: [/^\d{4}(-(0[1-9]|1[0-2]))?$/, '2013-06'],
  quarter: [/^\d{4}(-Q[1-4])?$/, '2013-Q2'],
  year: [/^\d{4}$/, '2013'],
};

/** What the keys of a level can be, whichever of them have facts: periods, or these bins. */
export interface Scale {
  dateLevel?: DateLevel;
  bins?: string[];
}

export function select(
  heading: Heading,
  condition: Inclusion,
  prefixes: Prefixes,
  scale: Scale = {},
): Selected {
  const passes = new Uint8Array(heading.keys.length);
  if (typeof condition === 'object' && 'contains' in condition)
    return { passes: containing(heading, condition.contains), missing: [] };
  if (typeof condition === 'object' && !Array.isArray(condition)) {
    const [from, to] = [condition.from, condition.to].map((bound) =>
      bound === undefined ? undefined : comparison(heading, String(bound), prefixes, scale),
    );
    for (let rank = 1; rank <= heading.known; rank++) {
      if ((rank & 0xfff) === 0) checkBudget();
      passes[rank] = Number((!from || from(rank) >= 0) && (!to || to(rank) <= 0));
    }
    return { passes, missing: [] };
  }
  const missing = [condition].flat().flatMap((member) => {
    const key = keyOf(member);
    let ranks = ranksWithKey(heading, key, prefixes);
    if (typeof member === 'object') {
      const labels = heading.labels(Uint32Array.from(ranks));
      if (ranks.length > 0 && !labels.includes(member.label))
        throw new Problem(unknownName('label', JSON.stringify(member.label), labels));
      ranks = ranks.filter((_, i) => labels[i] === member.label);
    }
    for (const rank of ranks) passes[rank] = 1;
    return ranks.length === 0 ? [key] : [];
  });
  if (scale.dateLevel) for (const key of missing) checkDate(key, scale.dateLevel, true);
  return { passes, missing };
}

type Member = Extract<Condition, unknown[]>[number];

export const keyOf = (member: Member) => String(typeof member === 'object' ? member.key : member);

/** Letter case and accents do not count. Nor does an IRI's namespace, which most members share. */
function containing(heading: Heading, text: string): Uint8Array {
  const { keys, texts, snapshot } = heading;
  const wanted = fold(text);
  const labels = heading.labels(sequence(keys.length));
  const passes = new Uint8Array(keys.length);
  for (let rank = 1; rank < keys.length; rank++) {
    if ((rank & 0xfff) === 0) checkBudget();
    const key = keys[rank] ? localName(snapshot.dictionary.term(keys[rank])) : texts[rank];
    passes[rank] = Number(fold(key).includes(wanted) || fold(labels[rank]).includes(wanted));
  }
  return passes;
}

const byText = new WeakMap<Heading, Map<string, number[]>>();

/** By its text; failing that a number by its value, and a node by its prefixed or its local name. */
export function ranksWithKey(heading: Heading, key: string, prefixes: Prefixes): number[] {
  let ranks = byText.get(heading);
  if (!ranks) {
    ranks = new Map<string, number[]>();
    for (let rank = 1; rank < heading.keys.length; rank++) {
      const text = heading.texts[rank];
      if (!ranks.get(text)?.push(rank)) ranks.set(text, [rank]);
    }
    byText.set(heading, ranks);
  }
  const { dictionary } = heading.snapshot;
  const those = (test: (id: number) => boolean) =>
    Array.from(heading.keys.keys()).filter(
      (rank) => heading.keys[rank] !== 0 && test(heading.keys[rank]),
    );
  const exact = ranks.get(key) ?? [];
  const number = numberOf(key);
  if (number) {
    const equals = (id: number) =>
      dictionary.number(id) === Number(key) &&
      compareNumbers(valueOf(dictionary.term(id)), number) === 0;
    return [...new Set([...exact, ...those(equals)])];
  }
  if (exact.length > 0) return exact;
  const node = iriOf(key, prefixes);
  if (node) return ranks.get(textOf(node)) ?? [];
  const named = those(
    (id) => dictionary.kind(id) === Kind.Iri && localName(dictionary.term(id)) === key,
  );
  const fitting = [...new Set(named.map((rank) => heading.texts[rank]))];
  if (fitting.length < 2) return named;
  throw new Problem(
    `${JSON.stringify(key)} could be <${fitting[0]}> or <${fitting[1]}>. Write the IRI.`,
  );
}

function numberOf(text: string): Value | undefined {
  const value = valueOf(literal(text, /e/i.test(text) ? xsd.double : xsd.decimal));
  return isNumeric(value) ? value : undefined;
}

const compareNumbers = (a: Value, b: Value): number => compareValues(a, b) ?? NaN;

/** Gives for a rank a number below, at or above 0 as its key is to the bound, or NaN if they do not compare. */
function comparison(
  heading: Heading,
  bound: string,
  prefixes: Prefixes,
  { dateLevel, bins }: Scale,
): (rank: number) => number {
  const { texts, keys } = heading;
  const { dictionary } = heading.snapshot;
  const byStart = (rank: number) => compareCodePoints(texts[rank].slice(0, bound.length), bound);
  if (dateLevel) return (checkDate(bound, dateLevel, false), byStart);
  if (bins) {
    if (!bins.includes(bound))
      throw new Problem(`A range of bins runs between two of ${bins.join(', ')}.`);
    return (rank) => bins.indexOf(texts[rank]) - bins.indexOf(bound);
  }

  const [number, node] = [numberOf(bound), iriOf(bound, prefixes)];
  const unfit = (kind: string, rank: number) =>
    new Problem(
      `${JSON.stringify(bound)} is no ${kind}, so it cannot be compared with ${texts[rank]}.`,
    );
  return (rank) => {
    const kind = dictionary.kind(keys[rank]);
    if (isNumericKind(kind)) {
      if (!number) throw unfit('number', rank);
      return (
        dictionary.number(keys[rank]) - Number(bound) ||
        compareNumbers(valueOf(dictionary.term(keys[rank])), number)
      );
    }
    if (kind === Kind.Iri)
      return node
        ? compareCodePoints(texts[rank], textOf(node))
        : compareCodePoints(localName(`<${texts[rank]}>`), bound);
    if (kind !== Kind.Temporal) return compareCodePoints(texts[rank], bound);
    // A day, a month or a year holds all of its times, as they are written.
    if (
      DATE_BOUNDS.hour[0].test(bound) &&
      /^\d{4}/.test(texts[rank]) &&
      bound.length <= texts[rank].length
    )
      return byStart(rank);
    const term = dictionary.term(keys[rank]);
    const value = valueOf(literal(bound, literalParts(term).datatype));
    if (value.kind !== Kind.Temporal) throw unfit('date or time of the same kind', rank);
    return orderValues(valueOf(term), value);
  };
}

function checkDate(text: string, level: DateLevel, isWhole: boolean): void {
  const [form, example] = DATE_BOUNDS[level];
  if (form.test(text) && (!isWhole || text.length === example.length)) return;
  throw new Problem(`${JSON.stringify(text)} is no ${level}. One is written like ${example}.`);
}
