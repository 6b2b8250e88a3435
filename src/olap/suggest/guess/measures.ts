/** Measures from the facts' own columns. A number behind a link would count once for each fact. */
import type { DimensionDefinition, MeasureDefinition } from '../../definition/schema.js';
import { isCalendarLink, type Candidate } from './candidates.js';
import type { Guess } from '../draft.js';
import type { LeaveOut } from './option.js';
import { NameSet, quoted, withoutKeyWord, wordsOf } from '../names.js';

const MOST_COLUMNS = 24;
const MOST_COUNTED = 3;

/** A set in which no name is that of a column that `by` can give a table. */
export function measureNames(dimensions: Guess<DimensionDefinition>[], paths: string[]): NameSet {
  const levels = dimensions.flatMap(({ name, value }) => {
    const own =
      'date' in value ? value.levels : 'levels' in value ? Object.keys(value.levels) : ['bin'];
    return [...own, 'all'].map((level) => `${name}.${level}`);
  });
  const variables = [...levels, ...paths].map((entry) =>
    entry.replace(/[^\p{L}\p{M}\p{Nd}]/gu, '_'),
  );
  return new NameSet(variables.flatMap((name) => [name, `${name}_label`]));
}

/** Where a measure takes its numbers from. */
export const numbersAt = (path: string, needsCast = false) =>
  needsCast ? { expression: 'xsd:decimal(STR(?value))', with: { value: path } } : { of: path };

export const countMeasure = (names: NameSet): Guess<MeasureDefinition> => ({
  name: names.take('count', 'fact_count'),
  value: { function: 'count' },
  why: ['The number of facts.'],
});

export function chooseMeasures(
  candidates: Candidate[],
  grouped: Candidate[],
  names: NameSet,
  omit: LeaveOut,
): { measures: Guess<MeasureDefinition>[]; used: Candidate[] } {
  const own = candidates.filter(({ via }) => !via || isOwnNode(via));
  const numbers = own.filter(({ role }) => role.measure);
  for (const number of numbers.slice(MOST_COLUMNS)) omit(number, 'there are enough measures');
  const measured = numbers.slice(0, MOST_COLUMNS);
  const things = own
    .filter((thing) => thing.role.identifies && !thing.via && !isCalendarLink(thing, candidates))
    .filter((thing) => !grouped.some(({ via, size }) => !via && size === thing.size))
    .filter(({ size, column }) => size > 1 && size < 0.9 * column.codes.length)
    .slice(0, MOST_COUNTED);

  const measures = [
    countMeasure(names),
    ...measured.flatMap((number) => measuresOf(number, names)),
    ...revenue(numbers, names),
    ...things.map(({ column, path }): Guess<MeasureDefinition> => ({
      name: names.take(`distinct_${withoutKeyWord(wordsOf(column.name)).join('_')}`),
      value: { function: 'count-distinct', of: path },
      why: [`${quoted(path)} names things, which can be counted.`],
    })),
  ];
  return { measures, used: measured };
}

/** In RDF an amount often has a node to itself, beside its unit. */
function isOwnNode({ column, via, several, size }: Candidate): boolean {
  if (via || several || column.type !== 'node') return false;
  return column.codes.reduce((count, code) => count + Math.sign(code), 0) === size;
}

function measuresOf(
  { column, path, role, via }: Candidate,
  names: NameSet,
): Guess<MeasureDefinition>[] {
  const words = wordsOf(`${via?.column.name ?? ''} ${column.name}`).join('_');
  const measure = (kind: 'sum' | 'avg', prefix: string, why?: string) => ({
    name: names.take(`${prefix}_${words}`),
    value: { function: kind, ...numbersAt(path, column.needsCast) },
    why: why ? [`${quoted(path)} ${why}.`] : [],
  });
  switch (role.measure) {
    case 'amount':
      return [measure('sum', 'sum', 'is an amount by its name, so it adds up')];
    case 'share':
      return [measure('avg', 'share', 'is 0 or 1, so its average is a share')];
    case 'rate':
      return [
        measure('avg', 'avg', 'looks like a rate, a reading or a grade, whose sum means nothing'),
      ];
    default:
      return [
        measure(
          'sum',
          'sum',
          'is a number. Its name does not say whether it adds up, so here are both',
        ),
        measure('avg', 'avg'),
      ];
  }
}

/** Order lines often give a price and a quantity, and leave their product to the reader. */
function revenue(numbers: Candidate[], names: NameSet): Guess<MeasureDefinition>[] {
  const find = (pattern: RegExp) =>
    numbers.find(
      ({ column, several }) =>
        !several && !column.needsCast && pattern.test(wordsOf(column.name).join(' ')),
    );
  const [price, quantity] = [
    find(/^(unit ?)?price( each)?$/),
    find(/^(quantity|qty|units)( ordered| sold)?$/),
  ];
  if (!price || !quantity || find(/total|revenue|amount|sales/)) return [];
  return [
    {
      name: names.take('gross_amount'),
      value: {
        function: 'sum',
        expression: '?price * ?quantity',
        with: { price: price.path, quantity: quantity.path },
      },
      why: ['The price times the quantity, before any discount or tax.'],
    },
  ];
}
