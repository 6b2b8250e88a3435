/** The function of a declared measure. */
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { MeasureDefinition, MeasureFunction } from '../../definition/schema.js';
import type { Guess } from '../draft.js';
import { numbersAt } from '../guess/measures.js';
import { quoted, singular, wordsOf } from '../names.js';
import { spread } from '../profile.js';
import { QB4O, type Triples } from '../rdf/triples.js';
import { AMOUNTS, RATES } from '../vocabulary.js';
import type { Component } from './components.js';

const DECLARABLE: MeasureFunction[] = ['sum', 'avg', 'count', 'min', 'max'];

/** `context` are the names of the data set and of its units, which often say what `obsValue` is. */
export function declaredMeasure(
  triples: Triples,
  { node, property, path, values }: Component,
  context: string[],
  warnings: Warning[],
): Guess<MeasureDefinition> {
  const name = triples.name(property);
  const sample = Array.from(spread(values.length, 500), (at) => values[at]);
  const numbers = sample
    .map((id) => Number(triples.name(id).trim() || NaN))
    .filter(Number.isFinite);
  if (numbers.length === 0) {
    const why = ['Its values are no numbers, so they can only be counted.'];
    return { name, value: { function: 'count', of: path }, why };
  }
  const isText = sample.some(
    (id) =>
      triples.dictionary.kind(id) === Kind.String && Number.isFinite(Number(triples.name(id))),
  );
  const needsCast = isText || !sample.some((id) => isNumericKind(triples.dictionary.kind(id)));
  const source = numbersAt(path, needsCast);
  const cast = needsCast ? ['Its numbers are written as text, so they are cast.'] : [];

  const declared = triples
    .values([node, property], `${QB4O}aggregateFunction`)
    .concat(triples.values([node, property], `${QB4O}hasAggregateFunction`))
    .map((id) => DECLARABLE.find((known) => known === triples.name(id).toLowerCase()))
    .find(Boolean);
  if (declared)
    return {
      name,
      value: { function: declared, ...source },
      why: ['The structure declares this function.', ...cast],
    };

  const [guess, reason] = guessFunction([[name, ...triples.labels(property)], context], numbers);
  warnings.push({
    code: 'guessed-function',
    message:
      'The structure declares no aggregate function for a measure, so one was guessed. Check it in the definition.',
    count: 1,
    example: `${guess} of ${path}`,
  });
  return {
    name,
    value: { function: guess, ...source },
    why: [`The structure declares no function. ${reason}.`, ...cast],
  };
}

/** An average is the safer guess, since it never grows beyond the values. */
function guessFunction(names: string[][], numbers: number[]): [MeasureFunction, string] {
  for (const texts of names) {
    // "By age and sex" names the dimensions, and says nothing about the measure.
    const words = texts
      .flatMap((text) => wordsOf(text.replace(/\s(by|nach|par)\s.*/is, '')))
      .map(singular);
    const rate = texts.some((text) => text.includes('%'))
      ? '%'
      : words.find((word) => RATES.has(word));
    if (rate)
      return [
        'avg',
        `${quoted(rate)} suggests values that do not add up. The average is not weighted`,
      ];
    const amount = words.find((word) => AMOUNTS.has(word) || word === 'number');
    if (amount && !/^(hour|unit)$/.test(amount))
      return ['sum', `${quoted(amount)} suggests values that add up`];
  }
  return numbers.every((number) => Number.isInteger(number) && number >= 0)
    ? ['sum', 'Its values are whole numbers, as counts are']
    : ['avg', 'Nothing says that its values add up. The average is not weighted'];
}
