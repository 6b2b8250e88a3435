/**
 * The eight functions as SPARQL's aggregates. Engines differ in what an unbound value does to any but
 * COUNT, so no other is ever given one.
 */
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import { literal } from '../../../rdf/term.js';
import { xsd } from '../../../rdf/vocabulary.js';
import type { MeasureFunction } from '../../definition/schema.js';
import { median } from './median.js';
import type { Names } from '../names.js';
import type { Operand } from './operands.js';
import { exactVariance, squareRoot, variance } from './stddev.js';
import { inexpressible, NO_VALUE, type Lines, type Select } from '../syntax.js';
import type { Input } from './input.js';

export interface Aggregate {
  /** What it needs beside the units. */
  patterns: Lines[];
  /** An expression to take beside other measures, or a query of its own that binds `result`. */
  form: string | ((input: Input, result: string) => Select);
  /** From the result to the column, where they differ. */
  finish?: (result: string, column: string) => Lines;
  /** Whether a row without values has 0. */
  isCount?: boolean;
  /** Whether every row with a unit has a value. */
  isComplete?: boolean;
}

export function aggregateOf(names: Names, name: MeasureFunction, operand: Operand): Aggregate {
  const { variable, patterns, isSingle, isComplete, values } = operand;
  const some = (test: (kind: number, number: number) => boolean) =>
    values.ids.some((id) => test(values.dictionary.kind(id), values.dictionary.number(id)));
  const own = {
    patterns: [...patterns, isComplete ? [] : [`FILTER(BOUND(${variable}))`]],
    isComplete,
  };
  const alone = (expression: string): Aggregate => ({
    ...own,
    form: ({ where, groups }, result) => ({
      columns: [...groups, `(${expression} AS ${result})`],
      where,
      groups,
    }),
  });
  const either = (whole: string, partial = whole): Aggregate =>
    isSingle ? { patterns, isComplete, form: isComplete ? whole : partial } : alone(whole);
  const ifAny = (expression: string) => `IF(COUNT(${variable}) > 0, ${expression}, ${NO_VALUE})`;
  // A float means what it reads, and is added as a double.
  const hasFloats = some((kind) => kind === Kind.Float);
  const number = hasFloats ? `${names.iri(xsd.double)}(STR(${variable}))` : variable;
  const sum = `SUM(COALESCE(${number}, 0))`;

  switch (name) {
    case 'count':
    case 'count-distinct':
      return {
        ...either(`COUNT(${name === 'count' ? '' : 'DISTINCT '}${variable})`),
        isCount: true,
      };
    case 'sum':
      return either(`SUM(${number})`, ifAny(sum));
    case 'avg':
      return either(`AVG(${number})`, `${sum} / COUNT(${variable})`);
    case 'min':
    case 'max': {
      const extreme = (of: string) => `${name.toUpperCase()}(${of})`;
      if (!isComplete && some((kind, own) => !isNumericKind(kind) || Number.isNaN(own)))
        return alone(extreme(variable));
      const neutral = names.term(literal(name === 'min' ? 'INF' : '-INF', xsd.double));
      return either(extreme(variable), ifAny(extreme(`COALESCE(${variable}, ${neutral})`)));
    }
    case 'median':
      if (some((_, own) => Number.isNaN(own)))
        throw inexpressible('a median has to rank NaN, which SPARQL cannot compare');
      return { ...own, form: (input, result) => median(names, variable, input, result) };
    case 'stddev': {
      const exact = exactVariance(names, operand);
      const finish = (result: string, column: string) =>
        squareRoot(names, result, column, exact !== undefined);
      const aggregate = exact
        ? either(exact)
        : {
            ...own,
            form: (input: Input, result: string) => variance(names, { sum: number }, input, result),
          };
      return { ...aggregate, finish, isComplete: false };
    }
  }
}
