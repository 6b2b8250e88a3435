/**
 * The text index of a predicate has its distinct string literals, in layers. Each knows which
 * literals of those below it are gone, so the counts that ranking rests on are exact whatever was written.
 *
 * | layer          | has                                    | is built                                   |
 * | -------------- | -------------------------------------- | ------------------------------------------ |
 * | `text`         | what the slice shares with its root    | once for each root, which outlives commits |
 * | `text-changes` | how the stored slice differs from that | after a fold or a large write              |
 * | the delta's    | how the delta changes that             | after a small write, by each thread        |
 */
import { NO_IDS } from '../../runtime/memory/buffers.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { TermText } from '../dictionary/term-text.js';
import { DerivedIndex } from '../indexes/derived-index.js';
import { objectKinds } from '../indexes/object-kinds.js';
import { changesSource, rootedSource, type OfSlice, type RootedSource } from '../indexes/rooted.js';
import type { Slice } from '../quads/slice.js';
import type { Tensor } from '../quads/tensor.js';
import { buildSegments } from './build-segments.js';
import { deltaLayers } from './delta-layers.js';
import {
  isStringKind,
  layerOf,
  literalsOf,
  stringsAmong,
  without,
  type TextLayer,
} from './text-layer.js';

/** Its words cannot be counted beforehand. Inline work leaves all but the smallest to a worker. */
const estimate = ({ slice }: OfSlice) => ({ rows: 64 * slice.distinctObjects, bytes: 0 });

export const textIndex = new DerivedIndex({
  name: 'text',
  estimate: (source: RootedSource) => estimate(source),
  build({ slice, stamp, endId }: RootedSource, dictionary: Dictionary) {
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
    const [had, has] = [literalsOf(base), stringsOf(slice, dictionary)];
    return layerOf(without(has, had), without(had, has), [base], dictionary);
  },
  open: (layer) => layer,
});

const sources = new WeakMap<Slice, RootedSource | undefined>();

/** The lowest first. There may be none. */
export function textLayersOf(
  predicate: number,
  tensor: Tensor,
  dictionary: Dictionary,
): TextLayer[] {
  const slice = tensor.slice(predicate);
  const layers = slice ? storedLayers(slice, tensor, dictionary) : [];
  const delta = tensor.delta.sliceDeltas.get(predicate);
  return delta ? [...layers, ...deltaLayers(delta, slice, layers, dictionary)] : layers;
}

function storedLayers(slice: Slice, tensor: Tensor, dictionary: Dictionary): TextLayer[] {
  if (!sources.has(slice)) sources.set(slice, sourceOf(slice, tensor, dictionary));
  const source = sources.get(slice);
  if (!source) return [];
  const { layer: base, stamp, isWhole } = textIndex.of(source, dictionary);
  if (isWhole && stamp === source.stamp) return [base];
  return [base, textChanges.of(changesSource(source, stamp), { dictionary, base })];
}

/** Undefined for a slice without strings. */
function sourceOf(slice: Slice, tensor: Tensor, dictionary: Dictionary): RootedSource | undefined {
  const kinds = objectKinds.of(slice, dictionary);
  if (!kinds.some((quads, kind) => quads > 0 && isStringKind(kind))) return undefined;
  const isShared = slice.origin !== undefined || isLong(stringsOf(slice, dictionary), dictionary);
  return rootedSource(slice, tensor, isShared);
}

/** A few long literals are as well worth sharing as many rows. */
function isLong(ids: Uint32Array, dictionary: Dictionary): boolean {
  const text = new TermText(dictionary);
  const bytes = ids.reduce((sum, id) => sum + text.seekContent(id).end - text.start, 0);
  return bytes >= thresholds.sharedIndexRows;
}

const stringsOf = ({ byObject }: Slice, dictionary: Dictionary) =>
  stringsAmong(
    byObject.map(({ objects }) => objects),
    dictionary,
  );
