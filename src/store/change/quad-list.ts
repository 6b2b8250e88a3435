import { newIds, scratchIds } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { temporaryIds, Workspace } from '../../runtime/memory/work-memory.js';

/** Quads in shared memory: those of `predicates[i]` are rows `[starts[i], starts[i + 1])`. */
export interface GroupedQuads {
  predicates: Uint32Array;
  starts: Uint32Array;
  /** Subjects, objects and graphs. */
  columns: Uint32Array[];
}

export function bytesOfQuads({ predicates, starts, columns }: GroupedQuads): number {
  return [predicates, starts, ...columns].reduce((sum, array) => sum + array.byteLength, 0);
}

const COUNTS = new Workspace();

/** Quads as they come, four words each: subject, predicate, object and graph. */
export class QuadList {
  size = 0;
  private greatestPredicate = 0;

  constructor(private words = scratchIds(16)) {}

  push(subject: number, predicate: number, object: number, graph: number): void {
    const at = 4 * this.size++;
    if (at + 4 > this.words.length) this.grow();
    const { words } = this;
    words[at] = subject;
    words[at + 1] = predicate;
    words[at + 2] = object;
    words[at + 3] = graph;
    this.greatestPredicate = Math.max(this.greatestPredicate, predicate);
  }

  /** The quads, grouped by predicate. The list cannot be used afterwards. */
  group(): GroupedQuads {
    const { size, greatestPredicate } = this;
    const quads = this.words.subarray(0, 4 * size);
    // A reader's ids are few enough to count by. Those of a whole dictionary are numbered first.
    const ids = greatestPredicate > 4 * size ? numberPredicates(quads) : undefined;
    const next = COUNTS.take(ids?.length ?? greatestPredicate + 1).fill(0);
    const distinct = countPredicates(quads, next);

    // One buffer for all: each shared buffer makes every message that holds it slower.
    const head = 2 * distinct + 1;
    const words = size > 0 ? temporaryIds(head + 3 * size) : newIds(head);
    const [predicates, starts] = [words.subarray(0, distinct), words.subarray(distinct, head)];
    const columns = [0, 1, 2].map((c) => words.subarray(head + c * size, head + (c + 1) * size));
    listPredicates(next, predicates, starts);
    distribute(quads, next, columns[0], columns[1], columns[2]);
    if (ids) predicates.set(ids);
    return { predicates, starts, columns };
  }

  private grow(): void {
    const words = scratchIds(2 * this.words.length + 4);
    words.set(this.words);
    this.words = words;
  }
}

/** Replaces the predicates by 0, 1, 2, …, and gives their ids. */
function numberPredicates(quads: Uint32Array): Uint32Array {
  const numbers = new TupleIndex();
  for (let at = 1; at < quads.length; at += 4) quads[at] = numbers.add(quads[at]);
  return numbers.column();
}

/** Also says how many are distinct. */
function countPredicates(quads: Uint32Array, counts: Uint32Array): number {
  let distinct = 0;
  for (let at = 1; at < quads.length; at += 4) if (counts[quads[at]]++ === 0) distinct++;
  return distinct;
}

/** Turns the count of each predicate that has any into its first row. */
function listPredicates(counts: Uint32Array, predicates: Uint32Array, starts: Uint32Array): void {
  for (let predicate = 0, i = 0; predicate < counts.length; predicate++) {
    if (counts[predicate] === 0) continue;
    predicates[i] = predicate;
    starts[i + 1] = starts[i] + counts[predicate];
    counts[predicate] = starts[i++];
  }
}

function distribute(
  quads: Uint32Array,
  next: Uint32Array,
  subjects: Uint32Array,
  objects: Uint32Array,
  graphs: Uint32Array,
): void {
  for (let at = 0; at < quads.length; at += 4) {
    const row = next[quads[at + 1]]++;
    subjects[row] = quads[at];
    objects[row] = quads[at + 2];
    graphs[row] = quads[at + 3];
  }
}
