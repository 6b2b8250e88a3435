/** One layer of a predicate's text index, and the sets of literals that layers are made of. Those are distinct ids, ascending. */
import { Kind } from '../../rdf/kind.js';
import { indexOfSorted } from '../../runtime/arrays/search.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { buildSegments } from './build-segments.js';
import type { Segment } from './segment.js';

export interface TextLayer {
  segments: Segment[];
  /** The literals of lower layers that no longer count, and how many words those had. */
  gone: Uint32Array;
  goneLength: number;
}

export const isStringKind = (kind: number): boolean =>
  kind >= Kind.String && kind <= Kind.DirLangString;

export function layerOf(
  added: Uint32Array,
  gone: Uint32Array,
  below: TextLayer[],
  dictionary: Dictionary,
): TextLayer {
  const lower = below.flatMap(({ segments }) => segments);
  let goneLength = 0;
  gone.forEach((id, i) => {
    if ((i & 0xfff) === 0) checkBudget();
    const { ids, lengths } = lower.find(({ ids }) => indexOfSorted(ids, id) >= 0)!;
    goneLength += lengths[indexOfSorted(ids, id)];
  });
  return { segments: buildSegments(added, dictionary), gone: gone.slice(), goneLength };
}

export function literalsOf({ segments }: TextLayer): Uint32Array {
  const all = new IdList();
  for (const { ids } of segments) all.append(ids);
  return all.view();
}

export const without = (ids: Uint32Array, others: Uint32Array): Uint32Array =>
  ids.filter((id) => indexOfSorted(others, id) < 0);

/** The columns may be in any order. */
export function stringsAmong(columns: Uint32Array[], dictionary: Dictionary): Uint32Array {
  const strings = new IdList();
  for (const ids of columns) {
    for (let row = 0, last = 0; row < ids.length; last = ids[row++]) {
      if ((row & 0xffff) === 0) checkBudget();
      if (ids[row] !== last && isStringKind(dictionary.kind(ids[row]))) strings.push(ids[row]);
    }
  }
  sortRows([strings.view()]);
  return dropRepeats([strings.view()])[0];
}
