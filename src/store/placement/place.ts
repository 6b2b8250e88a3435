/** Works out a new placement, for the quads of a tensor and those that edits add to it. */
import { Kind } from '../../rdf/kind.js';
import { iri } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { newBuffer, newIds, sequence } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { hashedShard, kindOf, setBit, type Placement, type PlacementKind } from './placement.js';
import type { Tensor } from '../quads/tensor.js';
import { unite } from '../../runtime/arrays/union-find.js';
import type { Edit } from '../change/fragment.js';
import { HASHED, packComponents } from './pack-components.js';

export interface PlacementChoice {
  shards: number;
  kind: PlacementKind;
}

/** Some quads of one predicate: few enough that a loop over them need not check the budget. */
interface Block {
  predicate: number;
  subjects: Uint32Array;
  objects: Uint32Array;
}

const BLOCK_ROWS = 1 << 16;

export function differs({ shards, kind }: PlacementChoice, placement: Placement): boolean {
  return shards !== placement.shards || kind !== kindOf(placement);
}

/** `dictionary` has the terms of the edits too. */
export function place(
  { shards, kind }: PlacementChoice,
  tensor: Tensor,
  edits: Edit[],
  dictionary: Dictionary,
): Placement {
  if (kind === 'subject') return { shards };
  const terms = dictionary.firstOverlayId;
  const type = dictionary.find(iri(rdf.type));
  const roots = sequence(terms);
  const quads = newIds(terms);
  for (const block of blocksOf(tensor, edits)) {
    for (const subject of block.subjects) quads[subject]++;
    if (block.predicate !== type) uniteEnds(block, roots, dictionary);
  }
  // Parents are less than their children, so one pass upwards leads every term to its root.
  for (let term = 0; term < terms; term++) {
    const root = (roots[term] = roots[roots[term]]);
    if (root === term) continue;
    quads[root] += quads[term];
    quads[term] = 0;
  }

  const packed = packComponents(quads, shards);
  const homes = new Uint8Array(newBuffer(terms, true));
  const isHomeless = new Uint8Array(newBuffer(terms, false));
  for (let term = 0; term < terms; term++) {
    const shard = packed[roots[term]];
    homes[term] = shard === HASHED ? hashedShard(term, shards) : shard;
    isHomeless[term] = Number(quads[roots[term]] === 0);
  }
  const scattered = new Uint8Array(newBuffer(Math.ceil(terms / 8), true));
  for (const block of blocksOf(tensor, edits)) settleObjects(block, homes, isHomeless, scattered);
  return { shards, components: { homes, scattered, addedSince: 0 } };
}

function* blocksOf(tensor: Tensor, edits: Edit[]): Generator<Block> {
  function* cut(predicate: number, subjects: Uint32Array, objects: Uint32Array) {
    for (let from = 0; from < subjects.length; from += BLOCK_ROWS) {
      checkBudget();
      const to = from + BLOCK_ROWS;
      yield {
        predicate,
        subjects: subjects.subarray(from, to),
        objects: objects.subarray(from, to),
      };
    }
  }
  for (const { predicate, bySubject } of tensor.slices())
    for (const { subjects, objects } of bySubject) yield* cut(predicate, subjects, objects);
  for (const { predicates, starts, columns } of edits.map((edit) => edit.added)) {
    for (let i = 0; i < predicates.length; i++) {
      const [subjects, objects] = columns.map((ids) => ids.subarray(starts[i], starts[i + 1]));
      yield* cut(predicates[i], subjects, objects);
    }
  }
}

function uniteEnds(
  { subjects, objects }: Block,
  parents: Uint32Array,
  dictionary: Dictionary,
): void {
  for (let row = 0; row < subjects.length; row++) {
    if (dictionary.kind(objects[row]) <= Kind.Iri) unite(parents, subjects[row], objects[row]);
  }
}

/** A literal or a class is of no component, and goes where it is first used: often that is its only use. */
function settleObjects(
  { subjects, objects }: Block,
  homes: Uint8Array,
  isHomeless: Uint8Array,
  scattered: Uint8Array,
): void {
  for (let row = 0; row < subjects.length; row++) {
    const object = objects[row];
    const shard = homes[subjects[row]];
    if (isHomeless[object] === 1) {
      isHomeless[object] = 0;
      homes[object] = shard;
    } else if (homes[object] !== shard) setBit(scattered, object);
  }
}
