/** The first phase of a commit: fragments, one after another, give their terms to a new layer. */
import type { Dictionary } from '../dictionary/dictionary.js';
import { sealed, TermTable, type TermTableData } from '../dictionary/term-table.js';
import { NOWHERE, type Edit, type Fragment } from './fragment.js';

/**
 * Interns the fragment's terms and renumbers its quads in place. `growing` is the new layer as the
 * fragment before left it. No snapshot has that layer yet, so an abandoned commit leaves no trace.
 */
export function stageFragment(
  dictionary: Dictionary,
  growing: TermTableData | undefined,
  { terms, moves, subjectMoves, removed, added }: Fragment,
): { growing: TermTableData; edit: Edit } {
  const own = new TermTable(terms);
  const layer = growing
    ? new TermTable(growing)
    : TermTable.createLayer(dictionary.firstOverlayId, { terms: own.count, bytes: own.textBytes });
  const ids = layer.adoptAll(own, dictionary.layers);
  for (const column of [
    moves,
    ...(subjectMoves ? [subjectMoves.targets] : []),
    removed.predicates,
    ...removed.columns,
    added.predicates,
    ...added.columns,
  ]) {
    renumber(column, own.firstId, ids);
  }
  return { growing: layer.data, edit: { moves, subjectMoves, removed, added } };
}

function renumber(column: Uint32Array, firstId: number, ids: Uint32Array): void {
  for (let i = 0; i < column.length; i++) {
    if (column[i] >= firstId && column[i] !== NOWHERE) column[i] = ids[column[i] - firstId];
  }
}

/**
 * The terms up to which a layer may be merged. A larger one saves more by staying shared with other
 * snapshots.
 */
const SMALL_LAYER = 1 << 18;
const FEW_LAYERS = 12;

/** Adds a layer, merging those of like size so that a lookup has few to try. Ids stay as they are. */
export function stackLayer(
  layers: TermTableData[],
  layer: TermTableData | undefined,
): TermTableData[] {
  if (!layer || layer.count === 0) return layers;
  let keep = layers.length;
  let terms = layer.count;
  while (
    keep > 0 &&
    layers[keep - 1].count <= 2 * terms &&
    (Math.max(terms, layers[keep - 1].count) < SMALL_LAYER || keep > FEW_LAYERS)
  ) {
    terms += layers[--keep].count;
  }
  const parts = [...layers.slice(keep), layer].map((part) => new TermTable(part));
  if (parts.length === 1 || !TermTable.canMerge(parts)) return [...layers, sealed(layer)];
  return [...layers.slice(0, keep), sealed(TermTable.merge(parts)!.data)];
}
