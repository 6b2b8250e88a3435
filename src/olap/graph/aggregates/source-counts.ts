/**
 * How often each value counts in a roll-up. The merge makes equal triples one, so its pass also writes
 * `subject urn:quadcube:times:RESULT:N value` into the target wherever N is not 1. The abstraction's
 * pass reads and removes those, so no result has any.
 */
import type { Term } from '../../../rdf/term.js';
import { QC } from '../../../rdf/vocabulary.js';
import { IdList, newIds } from '../../../runtime/memory/buffers.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { Work } from '../../operator.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import type { Aggregate } from './resolve.js';
import { digest } from './stored-partials.js';

const START = `<${QC}times:`;
const startOf = ({ result }: Aggregate) => `${START}${digest(result)}:`;

export const timesProperty = (aggregate: Aggregate, times: number): Term =>
  `${startOf(aggregate)}${times}>`;

function slicesFrom({ tensor, dictionary }: Snapshot, start: string) {
  return [...tensor.slices()]
    .map((slice) => ({ slice, name: dictionary.term(slice.predicate) }))
    .filter(({ name }) => name.startsWith(start));
}

/** Gives their predicates. */
export function removeSourceCounts(work: Work): Term[] {
  return slicesFrom(work.snapshot, START).map(({ slice, name }) => {
    for (const { predicate, subjects, objects, graphs } of batchesOf(slice, work)) {
      for (let row = 0; row < graphs.length; row++)
        work.builder.removed.push(subjects[row], predicate, objects[row], graphs[row]);
    }
    return name;
  });
}

export class SourceCounts {
  private readonly quads = new TupleIndex(3);
  private readonly times = new IdList();
  private readonly quad = [newIds(1), newIds(1), newIds(1)];

  constructor(snapshot: Snapshot, aggregate: Aggregate) {
    const start = startOf(aggregate);
    for (const { slice, name } of slicesFrom(snapshot, start)) {
      const times = Number(name.slice(start.length, -1));
      for (const { subjects, objects, graphs } of batchesOf(slice, WHOLE)) {
        this.quads.addAll([subjects, objects, graphs], graphs.length);
        while (this.times.length < this.quads.size) this.times.push(times);
      }
    }
  }

  of(subject: number, value: number, graph: number): number {
    const { quads, quad } = this;
    if (quads.size === 0) return 1;
    quad[0][0] = subject;
    quad[1][0] = value;
    quad[2][0] = graph;
    const found = quads.findRow(quad, 0);
    return found === ABSENT ? 1 : this.times.ids[found];
  }
}
