/** Brings together all that goes into the results of one aggregate. */
import type { Term } from '../../../rdf/term.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import { storedDefinition } from '../../definition/stored.js';
import type { Work } from '../../operator.js';
import type { IdSet } from '../../rows/id-set.js';
import { batchesOf, WHOLE, type Portion, type QuadBatch } from '../../rows/quad-batches.js';
import { Replacer } from '../grouping.js';
import { Earlier } from './earlier.js';
import { factTest } from '../../cube/merge/facts-in-cells.js';
import { forEachMeasured } from './measured-facts.js';
import { countedTwice } from './messages.js';
import type { AggregatingStep } from './parameters.js';
import { mindsRepeats, type Aggregate } from './resolve.js';
import { Results } from './results.js';
import { SourceCounts } from './source-counts.js';
import { CHOSEN, Role, STORED, ValueRows } from './value-rows.js';
import type { Subjects } from './subjects.js';

export class Gatherer {
  private readonly rows = new ValueRows();
  private readonly results: Results;
  private readonly earlier: Earlier;
  private readonly scope: IdSet;
  private readonly replacer: Replacer | undefined;
  private readonly counts: SourceCounts | undefined;
  private readonly isFact: (subject: number) => boolean;

  constructor(
    private readonly aggregate: Aggregate,
    private readonly subjects: Subjects,
    { isRollUp }: AggregatingStep,
    private readonly work: Work,
  ) {
    const grouping = 'grouping' in subjects ? subjects.grouping : undefined;
    this.scope = ('grouping' in subjects ? subjects.grouping : subjects).scope;
    this.replacer = grouping && new Replacer(grouping);
    this.earlier = new Earlier(work.snapshot, aggregate);
    this.counts = isRollUp ? new SourceCounts(work.snapshot, aggregate) : undefined;
    this.isFact = factTest(work.snapshot);
    const isGroup = (subject: number) => Boolean(isRollUp && grouping?.isGroup(subject));
    this.results = new Results(aggregate, work, isGroup, this.earlier);
  }

  /** With `isDivided`, for this portion's subjects only. Says whether the aggregated property lost a triple. */
  run(isDivided: boolean): boolean {
    const { aggregate, rows, results } = this;
    if (!this.counts) this.earlier.checkCovered(this.scope);
    for (const batch of this.batches(aggregate.property, isDivided ? this.work : WHOLE)) {
      this.addValues(batch);
      if (isDivided) rows.drain(results.write);
    }
    if (aggregate.measure !== undefined) this.addMeasure(aggregate.measure);
    for (const batch of this.batches(aggregate.partials)) this.addEarlier(batch, Role.Partial);
    if (aggregate.result !== aggregate.property && !isDivided)
      for (const batch of this.batches(aggregate.result)) this.addEarlier(batch, Role.Result);
    rows.drain(results.write);
    results.warnings.report();
    return results.hasChanged;
  }

  private addValues(batch: QuadBatch): void {
    const { aggregate, rows, results, replacer, counts, earlier } = this;
    const { predicate, subjects, objects, graphs } = batch;
    const mayCountTwice = !aggregate.partials && mindsRepeats(aggregate);
    for (let row = 0; row < graphs.length; row++) {
      const subject = subjects[row];
      const value = objects[row];
      const graph = graphs[row];
      if (!this.scope.has(graph)) continue;
      const times = counts?.of(subject, value, graph) ?? Number(!earlier.covers(subject, graph));
      const kind = times === 0 ? Role.Covered : Role.Value;
      const shared = isInSeveralGraphs(batch, row) && this.isFact(subject) ? subject : 0;
      if (!replacer?.replace(subject, value, graph)) {
        const flags = this.isSelected(subject, graph) ? CHOSEN : 0;
        rows.push(subject, graph, shared, kind | STORED | flags, value);
        for (let i = 1; i < times; i++) rows.push(subject, graph, shared, Role.Repeat, value);
        continue;
      }

      this.work.builder.removed.push(subject, predicate, value, graph);
      results.hasChanged = true;
      const flags = replacer.isSubjectReplaced ? CHOSEN : 0;
      if (flags && shared && mayCountTwice) results.warnings.count(countedTwice, subject);
      for (let o = 0; o < replacer.objects.length; o++) {
        const object = replacer.objects.ids[o];
        if (flags && times > 0) results.aggregator.check(subject, predicate, object);
        if (o > 0) checkBudget();
        for (let s = 0; s < replacer.subjects.length; s++) {
          const group = replacer.subjects.ids[s];
          rows.push(group, graph, shared, kind | flags, object);
          for (let i = 1; i < times; i++) rows.push(group, graph, shared, Role.Repeat, object);
        }
      }
    }
  }

  private addEarlier(batch: QuadBatch, kind: typeof Role.Partial | typeof Role.Result): void {
    const { rows, replacer } = this;
    const { predicate, subjects, objects, graphs } = batch;
    const isPartial = kind === Role.Partial;
    for (let row = 0; row < graphs.length; row++) {
      const [subject, value, graph] = [subjects[row], objects[row], graphs[row]];
      if (!this.scope.has(graph)) continue;
      const shared = isPartial && isInSeveralGraphs(batch, row) ? value : 0;
      if (!replacer?.replace(subject, value, graph, true)) {
        const isChosen = replacer ? isPartial : this.isSelected(subject, graph);
        rows.push(subject, graph, shared, kind | STORED | (isChosen ? CHOSEN : 0), value);
        continue;
      }
      this.earlier.checkOwnResult(subject, graph);
      this.work.builder.removed.push(subject, predicate, value, graph);
      for (let s = 0; isPartial && s < replacer.subjects.length; s++)
        rows.push(replacer.subjects.ids[s], graph, shared, kind | CHOSEN, value);
    }
  }

  private addMeasure(name: string): void {
    const { rows, results, subjects, work } = this;
    const owners = new IdList();
    const definition = storedDefinition(work.snapshot)!;
    forEachMeasured(definition, name, work, (fact, graph, isShared, values) => {
      if (!this.scope.has(graph)) return;
      owners.length = 0;
      if ('grouping' in subjects) subjects.grouping.find(fact, graph, owners);
      else if (this.isSelected(fact, graph)) owners.push(fact);
      for (let s = 0; s < owners.length; s++) {
        for (const value of values) {
          results.aggregator.check(fact, results.result, value);
          rows.push(owners.ids[s], graph, isShared ? fact : 0, Role.Value | CHOSEN, value);
        }
      }
    });
  }

  private isSelected(subject: number, graph: number): boolean {
    return 'selection' in this.subjects && this.subjects.selection.has(subject, graph);
  }

  private batches(property: Term | undefined, portion: Portion = WHOLE): Iterable<QuadBatch> {
    const { dictionary, tensor } = this.work.snapshot;
    return property ? batchesOf(tensor.slice(dictionary.find(property)), portion) : [];
  }
}

function isInSeveralGraphs({ subjects, objects }: QuadBatch, row: number): boolean {
  const [subject, object] = [subjects[row], objects[row]];
  return (
    (row > 0 && subjects[row - 1] === subject && objects[row - 1] === object) ||
    (row + 1 < subjects.length && subjects[row + 1] === subject && objects[row + 1] === object)
  );
}
