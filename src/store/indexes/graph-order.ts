/**
 * A run again, sorted by graph first, so that `GRAPH <g> { ?s :p ?o }` need not sift the slice.
 * On a cube of a million quads, that takes a twentieth of the time.
 */
import { orderByKey } from '../../runtime/arrays/sort.js';
import { gather } from '../../runtime/memory/buffers.js';
import { Run } from '../quads/run.js';
import { DerivedIndex } from './derived-index.js';

/** The passes over a graph column that cost about as much as ordering its rows by graph. */
const SIFTS_PER_SORT = 16;

/** For a run with a graph column. Its work is in rows sifted. */
export const graphOrder = new DerivedIndex({
  name: 'graph-order',
  estimate: ({ size }: Run) => ({ rows: 8 * size, bytes: 12 * size }),
  price: ({ size }) => SIFTS_PER_SORT * size,
  build({ keys, subjects }) {
    const order = orderByKey(keys[2]);
    const [first, second, graphs] = keys.map((column) => gather(column, order));
    return { first, second, graphs, isBySubject: keys[0] === subjects };
  },
  open({ first, second, graphs, isBySubject }, origin) {
    const [subjects, objects] = isBySubject ? [first, second] : [second, first];
    const own = origin && { ...origin, key: `${origin.key} by graph` };
    return new Run(subjects, objects, graphs, [graphs, first, second], own);
  },
});
