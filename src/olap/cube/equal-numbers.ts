import { isNumericKind, Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { newIds } from '../../store/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../store/tuple-index.js';
import type { Work } from '../operator.js';
import { stretchesOf, type Stretch } from '../rows/stretches.js';
import type { Cube } from './cube.js';
import { definedCube } from './defined.js';
import type { Targets } from './targets.js';
import { TYPE } from './vocabulary.js';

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
  const isFact = definedCube(cube) ? factTest(work.snapshot) : () => false;
  const targetAt = newIds(cube.cells.length).fill(ABSENT);
  known.forEach((cell, target) => void (cell !== ABSENT && (targetAt[cell] = target)));

  // By target, the number of the last triple that came to it.
  const lastSeen = newIds(count);
  let [triple, dropped, example] = [0, 0, ''];
  const arrive = (target: number) => {
    if (lastSeen[target] === triple) dropped++;
    lastSeen[target] = triple;
  };
  const countDropped = ({ predicate, subjects, objects, graphs }: Stretch) => {
    for (let start = 0, end = 1; start < graphs.length; start = end++) {
      const [subject, object] = [subjects[start], objects[start]];
      while (end < graphs.length && subjects[end] === subject && objects[end] === object) end++;
      if (end - start === 1 || !isNumericKind(dictionary.kind(object))) continue;
      triple++;
      for (let row = start; row < end; row++) {
        const cell = cube.ownerOf(graphs[row]);
        if (cell === ABSENT || cube.asserted.graphs[cell] !== graphs[row]) continue;
        if (isFact(subject, graphs[row])) continue;
        if (targetAt[cell] !== ABSENT) arrive(targetAt[cell]);
        for (let i = ofCells.starts[cell]; i < ofCells.starts[cell + 1]; i++)
          arrive(ofCells.rows[i]);
      }
      if (dropped > 0) example ||= [subject, predicate, object].map(cube.term).join(' ');
    }
  };
  for (const slice of tensor.slices()) {
    if (slice.onlyGraph !== undefined || skipped.includes(slice.predicate)) continue;
    for (const stretch of stretchesOf(slice, work)) countDropped(stretch);
  }
  if (dropped === 0) return;
  work.warn({ ...EQUAL_NUMBERS, count: dropped, example });
}

/**
 * A defined cube repeats a fact, with its type and its blank nodes, in each of its cells, and it is to count
 * once. The groups that an abstraction makes have no type there.
 */
function factTest({ dictionary, tensor }: Snapshot): (subject: number, graph: number) => boolean {
  const types = tensor.slice(dictionary.find(TYPE));
  let last = 0;
  let typedIn = new Set<number>();
  return (subject, graph) => {
    if (dictionary.kind(subject) === Kind.BlankNode) return true;
    if (!types) return false;
    if (subject !== last) {
      const run = types.bySubject[types.shardWith('subject', (last = subject))];
      const [start, end] = [run.seek(subject), run.seek(subject + 1)];
      typedIn = new Set(
        run.graphs?.subarray(start, end) ?? (start < end ? [types.onlyGraph!] : []),
      );
    }
    return typedIn.has(graph);
  };
}
