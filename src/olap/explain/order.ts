/** ORDER BY for a table's natural order. It leaves nothing to an engine's own way with terms of different kinds. */
import { isNumericKind, Kind } from '../../rdf/kind.js';
import { qc } from '../../rdf/vocabulary.js';
import { compareCodePoints } from '../../sparql/functions/code-points.js';
import { sequence } from '../../runtime/memory/buffers.js';
import { follow } from '../definition/follow.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import type { Heading } from '../table/headings.js';
import type { Column } from './column.js';
import { link } from './keys.js';
import type { Names } from './names.js';
import { walk } from './paths.js';
import { optional, values, type Lines } from './syntax.js';

/** In either direction a missing value comes last. */
export const valueOrder = (variable: string, descending: boolean, mayLack = true): string[] => [
  ...(mayLack ? [`(!BOUND(${variable}))`] : []),
  descending ? `DESC(${variable})` : variable,
];

/** Whether no two rows have one key, and the keys give the order. */
export const isOrderedByKey = (heading: Heading): boolean =>
  heading.gap === heading.known + 1 && keyOrder(heading) !== undefined;

/** What rises from each known rank to the next: the keys, or their texts. */
function keyOrder({
  snapshot: { dictionary },
  keys,
  texts,
  known,
}: Heading): 'key' | 'text' | undefined {
  const kinds = keys.subarray(1, known + 1).map((id) => dictionary.kind(id));
  const rises = (difference: (a: number, b: number) => number) =>
    sequence(known).every((i) => i === 0 || difference(i + 1, i) > 0);
  if (
    kinds.every(isNumericKind) &&
    rises((a, b) => dictionary.number(keys[a]) - dictionary.number(keys[b]))
  )
    return 'key';
  // Blank nodes cannot be listed, and have no order that holds from one engine to the next.
  if (kinds.includes(Kind.BlankNode) && new Set(keys.subarray(1, known + 1)).size === known)
    return 'key';
  // STR gives no text of a triple term.
  if (kinds.includes(Kind.TripleTerm)) return undefined;
  if (!rises((a, b) => compareCodePoints(texts[a], texts[b]))) return undefined;
  return [Kind.String, Kind.Iri].some((kind) => kinds.every((own) => own === kind))
    ? 'key'
    : 'text';
}

export interface MemberOrder {
  /** They bind what the order needs besides the key. */
  lines: Lines;
  by(descending: boolean): string[];
}

/** `(unknown)` comes after the other members, and a total after that. `group` is bound to the member or its key. */
export function memberOrder(
  names: Names,
  { heading, column, hasUnknown }: Column,
  group: string,
  hasTotals: boolean,
): MemberOrder {
  const key = `?${column}`;
  const isUnknown = `sameTerm(${key}, ${UNKNOWN_KEY})`;
  const last = [
    ...(hasTotals ? [`(!BOUND(${key}))`] : []),
    ...(hasUnknown ? [`(${isUnknown})`] : []),
  ];
  if (isOrderedByKey(heading)) {
    const sorted = keyOrder(heading) === 'key' ? key : `STR(${key})`;
    return { lines: [], by: (descending) => [...last, ...valueOrder(sorted, descending, false)] };
  }
  const { nodes, known, gap } = heading;
  const place = names.variable(`${column}_place`);
  const by = (descending: boolean) => [
    ...last,
    descending && gap > known + 1
      ? `(IF(${isUnknown}, ${place}, -${place}))`
      : descending
        ? `DESC(${place})`
        : place,
  ];
  const { starts, ids } = follow(names.snapshot, link(qc.position), nodes.subarray(1, known + 1));
  const number = (i: number) => names.snapshot.dictionary.number(ids[i]);
  if (
    !starts &&
    gap === known + 1 &&
    ids.every((id, i) => id !== 0 && (i === 0 || number(i) > number(i - 1)))
  ) {
    return {
      lines: optional(walk(names, { variable: group, nodes }, link(qc.position), place)),
      by,
    };
  }
  const rows = Array.from(nodes.subarray(1), (id, i) => [names.id(id), String(i + 1)]);
  return { lines: optional(values([group, place], rows)), by };
}
