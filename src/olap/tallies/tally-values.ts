import { isNumericKind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { Problem } from '../definition/refusal.js';
import type { MeasureFunction } from '../definition/schema.js';
import { needsNumbers } from '../graph/partials.js';
import { countLists, ownersOf } from '../rows/lists.js';
import type { Coded } from './coded.js';
import { Extremes } from './extremes.js';
import { Frequencies } from './frequencies.js';
import { Counts, Moments } from './moments.js';
import { Sums } from './sums.js';
import { newNumbers, type Tally } from './tally.js';

/**
 * The tally of items that have these values. No group will have an item more than `repeats` times.
 * `nameOf` names an item that has what the function cannot take.
 */
export function tallyValues(
  name: MeasureFunction,
  values: Coded,
  nameOf: (item: number) => Term,
  repeats = 1,
): Tally {
  if (needsNumbers(name)) checkNumbers(name, values, nameOf);
  if (name === 'count-distinct') return new Frequencies(name, values);
  if (name === 'median') return new Frequencies(name, values.sorted());

  const { starts, ids } = values.codes;
  const ofValues =
    name === 'count'
      ? new Counts(presence(ids))
      : name === 'min' || name === 'max'
        ? new Extremes(values.sorted(name === 'min'))
        : new Moments(name, ids.length, presence(ids), Sums.of(values, ids.length * repeats));
  return starts
    ? ofValues.combine({ groups: ownersOf(values.codes), count: countLists(values.codes) })
    : ofValues;
}

function presence(codes: Uint32Array): Float64Array | undefined {
  if (!codes.includes(0)) return undefined;
  const present = newNumbers(codes.length);
  for (let i = 0; i < codes.length; i++) present[i] = codes[i] === 0 ? 0 : 1;
  return present;
}

function checkNumbers(
  name: MeasureFunction,
  { codes, terms, dictionary }: Coded,
  nameOf: (item: number) => Term,
): void {
  const isNoNumber = (id: number) => id !== 0 && !isNumericKind(dictionary.kind(id));
  const first = terms.findIndex(isNoNumber);
  if (first < 0) return;
  // A column that a few words made text is full of texts such as "12", which would not show the cause.
  const word = terms.findIndex((id) => isNoNumber(id) && !/^"-?[\d.]+"$/.test(dictionary.term(id)));
  const code = word < 0 ? first : word;
  const owner = nameOf(ownersOf(codes)[codes.ids.indexOf(code)]);
  throw notANumber(name, owner, dictionary.term(terms[code]));
}

export function notANumber(name: MeasureFunction, owner: string, value: Term): Problem {
  return new Problem(
    `${name} takes numbers, but ${owner} has the value ${value}. An expression such as xsd:decimal(?x) converts what it can, and skips the rest.`,
  );
}
