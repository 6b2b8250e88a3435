/** Which subjects have partial results of an earlier step, and which of their values those account for. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { IdList, newIds } from '../../../runtime/memory/buffers.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import type { IdSet } from '../../rows/id-set.js';
import { batchesOf, WHOLE } from '../../rows/quad-batches.js';
import { hasForeignResult, hasMixedValues } from './messages.js';
import type { Aggregate } from './resolve.js';
import { leftBy } from './stored-partials.js';

export class Earlier {
  /** Pairs of a subject and a graph. */
  private readonly holders = new TupleIndex(2);
  /** By holder, how many values its partial results account for. */
  private readonly left = new IdList();
  private readonly pair = [newIds(1), newIds(1)];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly aggregate: Aggregate,
  ) {
    const { dictionary } = snapshot;
    for (const { subjects, objects, graphs } of this.batches(aggregate.partials)) {
      this.holders.addAll([subjects, graphs], graphs.length).forEach((holder, row) => {
        if (holder === this.left.length) this.left.push(0);
        if (aggregate.property) this.left.ids[holder] += leftBy(dictionary.term(objects[row]));
      });
    }
  }

  get isEmpty(): boolean {
    return this.holders.size === 0;
  }

  has(subject: number, graph: number): boolean {
    return this.holderOf(subject, graph) !== ABSENT;
  }

  /** Whether the subject's values of the aggregated property in that graph have been counted. */
  covers(subject: number, graph: number): boolean {
    const holder = this.holderOf(subject, graph);
    return holder !== ABSENT && this.left.ids[holder] > 0;
  }

  /** For a subject whose value of the result's property is about to go. */
  checkOwnResult(subject: number, graph: number): void {
    if (!this.has(subject, graph)) this.refuse(subject, hasForeignResult(this.aggregate));
  }

  /** Refuses a subject that has more values than are accounted for, as a merge or an update may leave it. */
  checkCovered(scope?: IdSet): void {
    if (this.isEmpty) return;
    const seen = newIds(this.holders.size);
    for (const { subjects, graphs } of this.batches(this.aggregate.property)) {
      for (let row = 0; row < graphs.length; row++) {
        if (scope?.has(graphs[row]) === false || !this.covers(subjects[row], graphs[row])) continue;
        const holder = this.holderOf(subjects[row], graphs[row]);
        if (++seen[holder] > this.left.ids[holder])
          this.refuse(subjects[row], hasMixedValues(this.aggregate));
      }
    }
  }

  private holderOf(subject: number, graph: number): number {
    const { holders, pair } = this;
    if (holders.size === 0) return ABSENT;
    pair[0][0] = subject;
    pair[1][0] = graph;
    return holders.findRow(pair, 0);
  }

  private batches(property: string | undefined) {
    const { dictionary, tensor } = this.snapshot;
    return batchesOf(property ? tensor.slice(dictionary.find(property)) : undefined, WHOLE);
  }

  private refuse(subject: number, problem: string): never {
    throw new QuadcubeError('invalid', this.snapshot.dictionary.term(subject) + problem);
  }
}
