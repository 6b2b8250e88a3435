/** A dimension of ranges of a number. */
import {
  compareDecimals,
  decimalOfNumeral,
  formatDecimal,
  wholeDecimal,
} from '../../rdf/decimal.js';
import { Kind } from '../../rdf/kind.js';
import { valueOf } from '../../rdf/value.js';
import { textOf } from '../definition/keys.js';
import { wrongDefinition } from '../definition/refusal.js';
import type { DimensionDefinition } from '../definition/schema.js';
import { Members, type Placed, type Placing } from './members.js';
import { Doubt, placeFacts, routeAt } from './place-facts.js';

/** Of all bins in their order, though only those with facts are members. */
export function binKeys(bins: number[]): string[] {
  const texts = bins.map((bound) => formatDecimal(decimalOfNumeral(String(bound))));
  return [
    `<${texts[0]}`,
    ...texts.map((text, i) => (i + 1 < texts.length ? `${text}-${texts[i + 1]}` : `>=${text}`)),
  ];
}

export function placeByNumber(
  placing: Placing,
  { number: path, bins }: Extract<DimensionDefinition, { number: string }>,
): Placed {
  const { facts, name } = placing;
  const { dictionary } = facts.snapshot;
  const members = Members.chain(['bin']);
  const bounds = bins.map((bound) => decimalOfNumeral(String(bound)));
  const keys = binKeys(bins);

  /** The nearest double decides, unless it is the bound's and may hide a smaller number. */
  const reaches = (id: number, bin: number) => {
    const number = dictionary.number(id);
    if (number !== bins[bin])
      return (
        number > bins[bin] ||
        (Math.fround(bins[bin]) === number && dictionary.kind(id) === Kind.Float)
      );
    const value = valueOf(dictionary.term(id));
    if (value.kind === Kind.Integer)
      return compareDecimals(wholeDecimal(value.integer), bounds[bin]) >= 0;
    return value.kind !== Kind.Decimal || compareDecimals(value.decimal, bounds[bin]) >= 0;
  };

  const others = new Doubt();
  const places: number[] = [];
  const coordinates = placeFacts(
    placing,
    [routeAt(placing, ['number'], path)],
    ({ values, count }) =>
      (values[0].length > 0 ? values[0] : [0]).map((id) => {
        if (id === 0 || Number.isNaN(dictionary.number(id))) {
          if (id !== 0) others.note(count, () => textOf(dictionary.term(id)));
          return members.at(0, undefined);
        }
        const bin = bins.findLastIndex((_, i) => reaches(id, i)) + 1;
        return (places[bin] ??= members.at(0, keys[bin], [], bin));
      }),
  );
  if (places.length === 0 && others.count > 0) {
    const problem = `No value is a number, as ${JSON.stringify(others.example)} is not.`;
    throw wrongDefinition(facts.definition, ['dimensions', name, 'number'], problem);
  }
  others.report(
    placing,
    'not-a-number',
    `Facts have a value in the dimension "${name}" that is no number, and are (unknown) there.`,
  );
  return { members, coordinates };
}
