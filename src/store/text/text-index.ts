/**
 * The text index of a predicate has its distinct string literals, in up to three layers. Each knows which
 * literals of those below it are gone, so the counts that ranking rests on are exact whatever was written.
 *
 * | layer          | has                                    | is built                                   |
 * | -------------- | -------------------------------------- | ------------------------------------------ |
 * | `text`         | what the slice shares with its root    | once for each root, which outlives commits |
 * | `text-changes` | how the stored slice differs from that | after a fold or a large write              |
 * | the delta's    | how the delta changes that             | after a small write, by each thread        |
 */
import { Kind } from '../../rdf/kind.js';
import { bisect, indexOfSorted } from '../../runtime/arrays/search.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, NO_IDS } from '../../runtime/memory/buffers.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { SliceDelta } from '../delta/slice-delta.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { TermText } from '../dictionary/term-text.js';
import { DerivedIndex, type Indexable } from '../indexes/derived-index.js';
import { objectKinds } from '../indexes/object-kinds.js';
import type { Slice } from '../quads/slice.js';
import { readsOf, rootOf, stampOf, stampsOf } from '../quads/stamps.js';
import type { Tensor } from '../quads/tensor.js';
import { buildSegments } from './build-segments.js';
import type { Segment } from './segment.js';

export interface TextLayer {
  segments: Segment[];
  /** The ids, ascending, of the literals that only lower layers have, and how many words those had. */
  gone: Uint32Array;
  goneLength: number;
}

interface OfSlice extends Indexable {
  slice: Slice;
}

interface TextSource extends OfSlice {
  /** The slice's own. */
  stamp: number;
  /** Literals from this id on are not its root's. */
  endId: number;
  changes?: OfSlice & { over: number };
}

const STRING_KINDS = [Kind.String, Kind.LangString, Kind.DirLangString];
export const isStringKind = (kind: Kind): boolean =>
  kind >= Kind.String && kind <= Kind.DirLangString;

/** Its words cannot be counted beforehand. Inline work leaves all but the smallest to a worker. */
const estimate = ({ slice }: OfSlice) => ({ rows: 64 * slice.distinctObjects, bytes: 0 });

export const textIndex = new DerivedIndex({
  name: 'text',
  estimate: (source: TextSource) => estimate(source),
  build({ slice, stamp, endId }: TextSource, dictionary: Dictionary) {
    const all = stringsOf(slice, dictionary);
    const ids = all.filter((id) => id < endId);
    const layer = { segments: buildSegments(ids, dictionary), gone: NO_IDS, goneLength: 0 };
    return { layer, stamp, isWhole: ids.length === all.length };
  },
  open: (index) => index,
});

export const textChanges = new DerivedIndex({
  name: 'text-changes',
  estimate,
  build({ slice }: OfSlice, { dictionary, base }: { dictionary: Dictionary; base: TextLayer }) {
    const had = new IdList();
    for (const { ids } of base.segments) had.append(ids);
    const has = stringsOf(slice, dictionary);
    return layerOf(without(has, had.view()), without(had.view(), has), [base], dictionary);
  },
  open: (layer) => layer,
});

const sources = new WeakMap<Slice, TextSource | undefined>();
const deltaLayers = new WeakMap<SliceDelta, TextLayer>();

/** The lowest first. There may be none. */
export function textLayersOf(
  predicate: number,
  tensor: Tensor,
  dictionary: Dictionary,
): TextLayer[] {
  const slice = tensor.slice(predicate);
  const layers = slice ? storedLayers(slice, tensor, dictionary) : [];
  const delta = tensor.delta.sliceDeltas.get(predicate);
  if (!delta) return layers;
  if (!deltaLayers.has(delta)) deltaLayers.set(delta, deltaLayer(delta, slice, layers, dictionary));
  return [...layers, deltaLayers.get(delta)!];
}

function storedLayers(slice: Slice, tensor: Tensor, dictionary: Dictionary): TextLayer[] {
  if (!sources.has(slice)) sources.set(slice, sourceOf(slice, tensor, dictionary));
  const source = sources.get(slice);
  if (!source) return [];
  const { layer: base, stamp, isWhole } = textIndex.of(source, dictionary);
  if (isWhole && stamp === source.stamp) return [base];
  if (source.changes?.over !== stamp) {
    const origin = source.origin && {
      ...source.origin,
      key: `${slice.predicate} ${stamp}`,
      reads: () => Float64Array.of(slice.predicate, source.stamp),
    };
    source.changes = { slice, over: stamp, slots: undefined, origin };
  }
  return [base, textChanges.of(source.changes, { dictionary, base })];
}

/** Undefined for a slice without strings. */
function sourceOf(slice: Slice, tensor: Tensor, dictionary: Dictionary): TextSource | undefined {
  const kinds = objectKinds.of(slice, dictionary);
  if (!STRING_KINDS.some((kind) => kinds[kind] > 0)) return undefined;
  const { predicate } = slice;
  const stamps = stampsOf(tensor.data);
  const isShared = slice.origin !== undefined || isLong(stringsOf(slice, dictionary), dictionary);
  const origin = tensor.originOf(`${predicate}`, () => readsOf(stamps, [rootOf(predicate)]));
  return {
    slice,
    stamp: stampOf(stamps, predicate),
    endId: stamps.roots?.get(predicate)?.endId ?? Infinity,
    slots: undefined,
    origin: isShared && origin ? { ...origin, predicate } : undefined,
  };
}

/** A few long literals are as well worth sharing as many rows. */
function isLong(ids: Uint32Array, dictionary: Dictionary): boolean {
  const text = new TermText(dictionary);
  const bytes = ids.reduce((sum, id) => sum + text.seekContent(id).end - text.start, 0);
  return bytes >= thresholds.sharedIndexRows;
}

function deltaLayer(
  delta: SliceDelta,
  stored: Slice | undefined,
  below: TextLayer[],
  dictionary: Dictionary,
): TextLayer {
  const current = stringsAmong([delta.current[1]], dictionary);
  const maskedRows = new Map<number, number>();
  for (const id of delta.masked[1]) maskedRows.set(id, (maskedRows.get(id) ?? 0) + 1);
  const gone = without(stringsAmong([delta.masked[1]], dictionary), current).filter(
    (id) => maskedRows.get(id) === rowsWith(id, stored),
  );
  const added = current.filter((id) => rowsWith(id, stored) === 0);
  return layerOf(added, gone, below, dictionary);
}

function layerOf(
  added: Uint32Array,
  gone: Uint32Array,
  below: TextLayer[],
  dictionary: Dictionary,
): TextLayer {
  let goneLength = 0;
  for (const { ids, lengths } of below.flatMap(({ segments }) => segments)) {
    checkBudget();
    for (const id of gone) goneLength += lengths[indexOfSorted(ids, id)] ?? 0;
  }
  return { segments: buildSegments(added, dictionary), gone: gone.slice(), goneLength };
}

function rowsWith(object: number, slice: Slice | undefined): number {
  let rows = 0;
  for (const { objects, size } of slice?.byObject ?? [])
    rows += bisect(objects, object + 1, 0, size) - bisect(objects, object, 0, size);
  return rows;
}

const without = (ids: Uint32Array, others: Uint32Array) =>
  ids.filter((id) => indexOfSorted(others, id) < 0);

const stringsOf = ({ byObject }: Slice, dictionary: Dictionary) =>
  stringsAmong(
    byObject.map(({ objects }) => objects),
    dictionary,
  );

/** Distinct and ascending. */
function stringsAmong(columns: Uint32Array[], dictionary: Dictionary): Uint32Array {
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
