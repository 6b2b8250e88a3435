import { isNumericKind } from '../../../rdf/kind.js';
import type { Term } from '../../../rdf/term.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { ABSENT } from '../../../runtime/arrays/tuple-index.js';
import type { Work } from '../../operator.js';
import { batchesOf, type QuadBatch } from '../../rows/quad-batches.js';
import type { Cube } from '../cube.js';
import { factTest } from './facts-in-cells.js';
import type { Targets } from './targets.js';

export const EQUAL_NUMBERS = {
  code: 'equal-numbers-merged',
  message:
    'Equal numbers of one subject in several cells became one triple, so a later sum or count of them is too small. A roll-up that aggregates the property sees them all.',
};

/**
 * Warns of the numbers that a union drops, because another source of the target, or its own cell,
 * has the same triple. `known` gives each target's own cell. `except` are properties to pass over.
 */
export function warnOfEqualNumbers(
  cube: Cube,
  { count, ofCells }: Targets,
  known: Uint32Array,
  except: readonly Term[],
  work: Work,
): void {
  const { dictionary, tensor } = work.snapshot;
  const skipped = except.map((property) => dictionary.find(property));
  const isFact = factTest(work.snapshot);
  const targetAt = newIds(cube.cells.length).fill(ABSENT);
  known.forEach((cell, target) => void (cell !== ABSENT && (targetAt[cell] = target)));

  // By target, the number of the last triple that came to it.
  const lastSeen = newIds(count);
  let [triple, dropped, example] = [0, 0, ''];
  const arrive = (target: number) => {
    if (lastSeen[target] === triple) dropped++;
    lastSeen[target] = triple;
  };
  const countDropped = ({ predicate, subjects, objects, graphs }: QuadBatch) => {
    for (let start = 0, end = 1; start < graphs.length; start = end++) {
      const [subject, object] = [subjects[start], objects[start]];
      while (end < graphs.length && subjects[end] === subject && objects[end] === object) end++;
      if (end - start === 1 || !isNumericKind(dictionary.kind(object)) || isFact(subject)) continue;
      triple++;
      for (let row = start; row < end; row++) {
        const cell = cube.ownerOf(graphs[row]);
        if (cell === ABSENT || cube.asserted.graphs[cell] !== graphs[row]) continue;
        if (targetAt[cell] !== ABSENT) arrive(targetAt[cell]);
        for (let i = ofCells.starts[cell]; i < ofCells.starts[cell + 1]; i++)
          arrive(ofCells.rows[i]);
      }
      if (dropped > 0) example ||= [subject, predicate, object].map(cube.term).join(' ');
    }
  };
  for (const slice of tensor.slices()) {
    if (slice.onlyGraph !== undefined || skipped.includes(slice.predicate)) continue;
    for (const batch of batchesOf(slice, work)) countDropped(batch);
  }
  if (dropped === 0) return;
  work.warn({ ...EQUAL_NUMBERS, count: dropped, example });
}
