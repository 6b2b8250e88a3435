import { isNumericKind, Kind } from '../../rdf/kind.js';
import { literal } from '../../rdf/term.js';
import { compareCodePoints } from '../../sparql/functions/code-points.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import type { Filter } from '../table/planning/plan.js';
import type { Names } from './names.js';
import { values, type Lines } from './syntax.js';

/** The keys up to which a condition is written as a list. That is no longer than a range. */
const FEW_KEYS = 4;

/** Lets pass the keys that an entry of `where` selects. */
export function conditionPattern(
  names: Names,
  filter: Filter,
  { key, node }: { key: string; node: string },
  isRange: boolean,
): Lines {
  const { heading, passes } = filter;
  const keys = new Set(heading.keys.filter((_, rank) => passes[rank] === 1));
  if (heading.keys.some((own, rank) => rank > 0 && passes[rank] === 0 && keys.has(own))) {
    // Only some of the members that share a key pass.
    const nodes = heading.nodes.filter((_, rank) => passes[rank] === 1);
    return values(
      [node],
      Array.from(nodes, (id) => [names.id(id)]),
    );
  }
  const range = isRange && keys.size > FEW_KEYS && rangeTest(names, filter, key);
  return range
    ? [`FILTER(${range})`]
    : values(
        [key],
        [...new Set(Array.from(keys, names.id))].map((text) => [text]),
      );
}

/** A comparison with the first and the last key that pass, by value or by text, if that selects the same. */
function rangeTest(
  names: Names,
  { heading: { keys, texts, known }, passes }: Filter,
  key: string,
): string | undefined {
  const { dictionary } = names.snapshot;
  const [first, last] = [passes.indexOf(1), passes.lastIndexOf(1)];
  const kinds = keys.subarray(1, known + 1).map((id) => dictionary.kind(id));
  const selectsSame = (isWithin: (rank: number) => boolean) =>
    kinds.every((_, i) => isWithin(i + 1) === (passes[i + 1] === 1));
  if (kinds.every(isNumericKind)) {
    const number = (rank: number) => dictionary.number(keys[rank]);
    const isSame = selectsSame(
      (rank) => number(rank) >= number(first) && number(rank) <= number(last),
    );
    return isSame
      ? `${key} >= ${names.id(keys[first])} && ${key} <= ${names.id(keys[last])}`
      : undefined;
  }
  const isWithin = (rank: number) =>
    compareCodePoints(texts[rank], texts[first]) >= 0 &&
    compareCodePoints(texts[rank], texts[last]) <= 0;
  if (kinds.includes(Kind.BlankNode) || kinds.includes(Kind.TripleTerm) || !selectsSame(isWithin))
    return undefined;
  const text = kinds.every((kind) => kind === Kind.String) ? key : `STR(${key})`;
  const unknown = isWithin(known + 1) ? ` && ${text} != ${UNKNOWN_KEY}` : '';
  return `${text} >= ${literal(texts[first])} && ${text} <= ${literal(texts[last])}${unknown}`;
}
