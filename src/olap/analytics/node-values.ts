/** From what an analytic found to the quads that say so. */
import { iri, type Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import { newBuffer, newIds } from '../../runtime/memory/buffers.js';
import type { GroupedQuads } from '../../store/change/quad-list.js';
import type { Work } from '../operator.js';
import { inBlocks } from './blocks.js';
import { NumberTerms } from './number-terms.js';

const PREVIOUS = iri('urn:quadcube:previous');
/** The words before the columns: two predicates, and the three bounds of their rows. */
const HEAD = 5;

/** Columns in shared memory, with a row for each node. */
export interface NodeValues {
  nodes: Uint32Array;
  /** Integers or doubles, unless `areTerms`. */
  values: Uint32Array | Float64Array;
  areTerms?: true;
  /** Set where doubles stand for integers. */
  areWhole?: boolean;
  /** The graph that takes each node's value, unless one takes all. */
  modules?: Uint32Array;
  /** The term of the node before it, or 0. */
  previous?: Uint32Array;
  warning?: Warning;
}

export const newDoubles = (length: number) => new Float64Array(newBuffer(8 * length, true));

/** The quads of one portion of the nodes. They come grouped by predicate, so no builder needs to sort them. */
export function quadsOf(
  { nodes, values, areTerms, areWhole, previous, modules }: NodeValues,
  { property, graph }: { property: Term; graph: Term },
  { builder: { dictionary }, part, parts }: Work,
): GroupedQuads | undefined {
  const [first, last] = [part, part + 1].map((bound) => Math.floor((nodes.length * bound) / parts));
  const count = last - first;
  if (count === 0) return undefined;
  const properties = previous ? [property, PREVIOUS] : [property];
  const most = properties.length * count;
  const words = newIds(HEAD + 3 * most, true);
  const [subjects, objects, graphs] = [0, 1, 2].map((c) => words.subarray(HEAD + c * most));

  subjects.set(nodes.subarray(first, last));
  const numbers = new NumberTerms(dictionary);
  inBlocks(count, (from, to) => {
    const own = values.subarray(first + from, first + to);
    if (own instanceof Float64Array && !areWhole) numbers.ofDoubles(own, objects.subarray(from));
    else if (areTerms) objects.set(own, from);
    else numbers.ofIntegers(own, objects.subarray(from));
  });
  if (modules) graphs.set(modules.subarray(first, last));
  let size = count;
  for (let row = first; previous && row < last; row++) {
    if (previous[row] === 0) continue;
    subjects[size] = nodes[row];
    if (modules) graphs[size] = modules[row];
    objects[size++] = previous[row];
  }
  if (!modules) graphs.fill(dictionary.intern(graph), 0, size);

  const groups = size > count ? 2 : 1;
  words.set(properties.map((term) => dictionary.intern(term)));
  words.set([0, count, size], 2);
  return {
    predicates: words.subarray(0, groups),
    starts: words.subarray(2, 3 + groups),
    columns: [subjects, objects, graphs].map((column) => column.subarray(0, size)),
  };
}
