/**
 * Applications send the same query or update again and again, with other constants. A template is its algebra
 * with marks in place of those that vary. It knows nothing of any data.
 *
 * The scanner here only guesses where constants are. What makes a template sound is that the real
 * parser is given the marks, and each must come out as one whole constant. Nothing else in the
 * algebra may depend on a hole, so a BASE is never one.
 */
import { hasInvalidPort, hasScheme } from '../../rdf/iri.js';
import { atomsOf, isTripleTerm, literal, mapAtoms } from '../../rdf/term.js';

/** A text with its constants taken out: IRIs, local names, strings and whole numbers. */
export interface Shape {
  skeleton: string;
  /** Each with its opening delimiter, if it has one. */
  constants: string[];
}

export interface Template<Parsed extends object> {
  parsed: Parsed;
  constants: string[];
  /** The positions of the constants that `parsed` has marks for, and of those that cannot have one. */
  holes: number[];
  fixed: number[];
}

const LONGEST_TEXT = 8192;
const MARK = '7390528164';
const MARKED = new RegExp(`(?:urn:x:|")?${MARK}(\\d{4})"?`);
/* eslint-disable no-control-regex */
const UNFIT = new RegExp(`[\\\\\\x00]|"""|'''|${MARK}`);
const CONSTANT =
  /#[^\r\n]*|<[^<>"{}|^`\x00-\x20]*>|"[^"\r\n]*"|'[^'\r\n]*'|:\w+(?:[.-]+\w+)*|\b\d+\b/g;
const GAP = /\x00./g;
const BEFORE_BASE = /(?<![\w?$])base(?:\s|#[^\r\n]*[\r\n])*$/i;
/* eslint-enable no-control-regex */

/** The lists from which the parser drops repeats. It cannot see that two marks will be the same. */
const SETS = new Set(['defaultGraphs', 'namedGraphs', 'resources']);

type Kind = '<' | '"' | ':' | '0';
function kindOf(constant: string): Kind {
  const first = constant[0];
  if (first === '<' || first === ':') return first;
  return first === '"' || first === "'" ? '"' : '0';
}

/** For each kind of constant: how a mark is written, and the terms that it may come out in. */
const MARKS: Record<Kind, [write: (mark: string) => string, term: RegExp]> = {
  '<': [(mark) => `<urn:x:${mark}>`, /^<urn:x:\d{14}>$/],
  '"': [(mark) => `"${mark}"`, /^"\d{14}"/],
  // A local name that is part of the host or the port decides whether the parser warns.
  ':': [(mark) => `:${mark}`, new RegExp(`^<(?![^/]*//[^/?#]*$).*(?<!urn:x:)${MARK}\\d{4}>$`)],
  '0': [(mark) => mark, /^"\d{14}"\^\^/],
};

/** Makes the term that takes the place of a marked one. */
export type Speller = (constants: string[]) => string;

type Filler = (constants: string[]) => unknown;
const fillers = new WeakMap<object, Filler>();

export function shapeOf(text: string): Shape | undefined {
  if (text.length > LONGEST_TEXT || UNFIT.test(text) || !text.isWellFormed()) return undefined;
  const constants: string[] = [];
  let [skeleton, end] = ['', 0];
  for (let found; (found = CONSTANT.exec(text));) {
    const constant = found[0];
    if (constant[0] === '#') continue;
    constants.push(constant);
    skeleton += `${text.slice(end, found.index)}\0${kindOf(constant)}`;
    end = CONSTANT.lastIndex;
  }
  return { skeleton: skeleton + text.slice(end), constants };
}

/** It needs no base, and the parser would not warn of it. */
const isPlainIri = (iri: string): boolean => hasScheme(iri) && !hasInvalidPort(iri);

/** Whether the constants differ only where the template has a hole. */
export function fits({ holes, constants: own }: Template<object>, { constants }: Shape): boolean {
  return constants.every((constant, i) =>
    holes.includes(i)
      ? constant[0] !== '<' || isPlainIri(constant.slice(1, -1))
      : constant === own[i],
  );
}

/** The algebra with these constants, which fit. */
export function filledWith<Parsed extends object>(
  { parsed, holes }: Template<Parsed>,
  constants: string[],
): Parsed {
  if (holes.length === 0) return parsed;
  let filler = fillers.get(parsed);
  if (!filler) fillers.set(parsed, (filler = fillerOf(parsed)!));
  return filler(constants) as Parsed;
}

export function fill<Parsed extends object>(
  template: Template<Parsed>,
  shape: Shape,
): Parsed | undefined {
  return fits(template, shape) ? filledWith(template, shape.constants) : undefined;
}

/** For a term with a mark. */
export function spellerOf(marked: string): Speller {
  if (isTripleTerm(marked)) {
    const atoms = atomsOf(marked).filter((atom) => MARKED.test(atom));
    const spellers = new Map(atoms.map((atom) => [atom, spellerOf(atom)]));
    return (constants) => mapAtoms(marked, (atom) => spellers.get(atom)?.(constants) ?? atom);
  }
  const [before, at, after] = marked.split(MARKED);
  const position = Number(at);
  return (constants) => before + spell(constants[position]) + after;
}

/** What takes the place of a match of `MARKED`. */
function spell(constant: string): string {
  const kind = kindOf(constant);
  if (kind === '"') return literal(constant.slice(1, -1));
  return kind === '0' ? `"${constant}"` : constant.slice(1, kind === '<' ? -1 : undefined);
}

/** A template that also fits `shape`, as far as one can. `parse` may throw. */
export function widen<Parsed extends object>(
  template: Template<Parsed>,
  shape: Shape,
  parse: (text: string) => Parsed,
): Template<Parsed> {
  const { constants } = shape;
  const textBefore = shape.skeleton.split(GAP);
  const holes = [...constants.keys()].filter(
    (i) =>
      template.holes.includes(i) ||
      (constants[i] !== template.constants[i] &&
        !template.fixed.includes(i) &&
        !BEFORE_BASE.test(textBefore[i])),
  );
  if (holes.length === template.holes.length) return template;

  let at = 0;
  const text = shape.skeleton.replace(GAP, () => {
    const i = at++;
    return holes.includes(i)
      ? MARKS[kindOf(constants[i])][0](MARK + String(i).padStart(4, '0'))
      : constants[i];
  });
  const [found, misplaced] = [new Set<number>(), new Set<number>()];
  let parsed = template.parsed;
  try {
    parsed = parse(text);
    const inSets = markedInSets(parsed);
    for (const term of markedTerms(markedTerms(parsed).flatMap(atomsOf))) {
      const marks = Array.from(term.matchAll(new RegExp(MARKED, 'g')), ([, i]) => Number(i));
      const isWhole = marks.length === 1 && MARKS[kindOf(constants[marks[0]])][1].test(term);
      for (const i of marks) (isWhole && !inSets.includes(term) ? found : misplaced).add(i);
    }
  } catch {
    found.clear();
  }
  const failed = holes.filter((i) => !found.has(i) || misplaced.has(i));
  if (failed.length === 0) return { parsed, constants, holes, fixed: template.fixed };
  return {
    ...template,
    fixed: [...template.fixed, ...failed.filter((i) => !template.holes.includes(i))],
  };
}

/** The terms with a mark in plain data, each as often as it occurs. */
export function markedTerms(value: unknown): string[] {
  if (typeof value === 'string') return value.includes(MARK) ? [value] : [];
  return typeof value === 'object' && value !== null
    ? Object.values(value).flatMap(markedTerms)
    : [];
}

function markedInSets(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    SETS.has(key) && Array.isArray(part) && part.length > 1
      ? markedTerms(part)
      : markedInSets(part),
  );
}

/** Undefined for plain data without a mark, which all the filled copies can share. */
function fillerOf(value: unknown): Filler | undefined {
  if (typeof value === 'string') return MARKED.test(value) ? spellerOf(value) : undefined;
  if (typeof value !== 'object' || value === null) return undefined;
  const parts = Object.entries(value).flatMap(([key, part]) => {
    const filler = fillerOf(part);
    return filler ? { key, filler } : [];
  });
  if (parts.length === 0) return undefined;
  return (constants) => {
    const copy = (Array.isArray(value) ? value.slice() : { ...value }) as Record<string, unknown>;
    for (const { key, filler } of parts) copy[key] = filler(constants);
    return copy;
  };
}
