/** Turns the rows of one subject and module into a result, and into the partial results beside it. */
import { isNumericKind } from '../../../rdf/kind.js';
import { IdList } from '../../../runtime/memory/buffers.js';
import type { Work } from '../../operator.js';
import { Aggregator } from '../aggregator.js';
import { canCombine, combinePartials, resultOf, type PartialResult } from '../partials.js';
import type { Earlier } from './earlier.js';
import * as messages from './messages.js';
import { mindsRepeats, type Aggregate } from './resolve.js';
import { digest, readPartial, writePartial } from './stored-partials.js';
import { CHOSEN, kindOf, Role, STORED, type ValueColumns } from './value-rows.js';
import { WarningCounts } from './warning-counts.js';

export class Results {
  readonly aggregator: Aggregator;
  /** The ids of the aggregate's properties, or 0. */
  readonly source: number;
  readonly result: number;
  readonly partials: number;
  /** Whether a triple of the aggregated property has gone. */
  hasChanged = false;
  readonly warnings: WarningCounts;
  private readonly values = new IdList();

  /** `isGroup` chooses subjects that no row does. */
  constructor(
    private readonly aggregate: Aggregate,
    private readonly work: Work,
    private readonly isGroup: (subject: number) => boolean,
    private readonly earlier: Earlier,
  ) {
    const { dictionary } = work.builder;
    const { property, result, partials } = aggregate;
    this.aggregator = new Aggregator(dictionary, aggregate.function);
    [this.source, this.result, this.partials] = [property, result, partials].map((term) =>
      term ? dictionary.intern(term) : 0,
    );
    this.warnings = new WarningCounts(work, aggregate);
  }

  readonly write = (columns: ValueColumns, from: number, to: number): void => {
    const subject = columns.subjects[from];
    let flags = 0;
    for (let row = from; row < to; row++) flags |= columns.roles[row];
    if (flags & CHOSEN || this.isGroup(subject)) this.replace(columns, from, to);
    else this.keep(columns, from, to);
  };

  private keep({ subjects, graphs, roles, values }: ValueColumns, from: number, to: number): void {
    const { added, dictionary } = this.work.builder;
    const [subject, graph] = [subjects[from], graphs[from]];
    for (let row = from; row < to; row++) {
      if (kindOf(roles[row]) !== Role.Repeat) {
        if (!(roles[row] & STORED)) added.push(subject, this.source, values[row], graph);
      } else if (!this.aggregate.distinct && isNumericKind(dictionary.kind(values[row]))) {
        this.warnings.count(messages.ungroupedValues, subject);
      }
    }
  }

  private replace(columns: ValueColumns, from: number, to: number): void {
    const { aggregate, aggregator, source } = this;
    const { added, removed } = this.work.builder;
    const { roles, values } = columns;
    const subject = columns.subjects[from];
    const graph = columns.graphs[from];
    for (let row = from; row < to; row++) {
      const kind = kindOf(roles[row]);
      if (kind === Role.Value) aggregator.check(subject, source, values[row]);
      else if (kind === Role.Result) this.earlier.checkOwnResult(subject, graph);
    }
    const result = this.compute(columns, from, to, !aggregate.distinct, this.partials !== 0);
    if (aggregate.distinct === undefined && this.hasRepeats(roles, from, to)) {
      if (this.compute(columns, from, to, false, false) !== result)
        this.warnings.count(messages.repeatedValues, subject);
    }

    const isInPlace = source === this.result;
    let isThere = false;
    for (let row = from; row < to; row++) {
      if (!(roles[row] & STORED)) continue;
      const kind = kindOf(roles[row]);
      if (kind === Role.Partial) removed.push(subject, this.partials, values[row], graph);
      else if (kind === Role.Result) removed.push(subject, this.result, values[row], graph);
      else if (isInPlace && values[row] === result) isThere = true;
      else if (isInPlace || aggregate.leaves === 'nothing') {
        removed.push(subject, source, values[row], graph);
        this.hasChanged = true;
      }
    }
    if (result !== 0 && !isThere) added.push(subject, this.result, result, graph);
  }

  private hasRepeats(roles: Uint32Array, from: number, to: number): boolean {
    for (let row = from; row < to; row++) {
      if (kindOf(roles[row]) === Role.Repeat) return mindsRepeats(this.aggregate);
    }
    return false;
  }

  /** The result, or 0. With `keeps`, it adds the partial results and warns. */
  private compute(
    columns: ValueColumns,
    from: number,
    to: number,
    repeats: boolean,
    keeps: boolean,
  ): number {
    const { aggregator, values } = this;
    const name = this.aggregate.function;
    const { shared, roles } = columns;
    const all: PartialResult[] = [];
    let hasEarlier = false;
    for (let row = from; row < to; row++) hasEarlier ||= kindOf(roles[row]) === Role.Partial;
    // Facts keep their type when a group takes their place, so a measure finds them again.
    const readsValues = !hasEarlier || this.aggregate.measure === undefined;
    values.length = 0;
    for (let row = from; row < to;) {
      const [first, start] = [row, values.length];
      const earlier = [];
      for (; row < to && shared[row] === shared[first]; row++) {
        const kind = kindOf(roles[row]);
        if ((kind === Role.Value && readsValues) || (kind === Role.Repeat && repeats))
          values.push(columns.values[row]);
        else if (kind === Role.Partial)
          earlier.push(readPartial(name, this.term(columns.values[row])));
      }
      if (this.partials === 0 || earlier.length + values.length === start) continue;
      const own = values.length > start ? [aggregator.partial(values.view().subarray(start))] : [];
      const parts = [...earlier, ...own];
      all.push(parts.length === 1 ? parts[0] : combinePartials(name, parts));
      if (keeps) this.keepPartial(all.at(-1)!, earlier.at(0)?.origin, columns, first);
    }

    if (!hasEarlier) return values.length > 0 ? aggregator.apply(values.ids, 0, values.length) : 0;
    if (keeps && !canCombine(name))
      this.warnings.count(messages.droppedResults, columns.subjects[from]);
    return aggregator.intern(resultOf(name, combinePartials(name, all)));
  }

  private keepPartial(
    partial: PartialResult,
    earlierOrigin: string | undefined,
    { subjects, graphs, shared }: ValueColumns,
    row: number,
  ): void {
    const { added, dictionary } = this.work.builder;
    const origin = shared[row]
      ? (earlierOrigin ?? digest(this.term(shared[row])))
      : digest(`${this.term(subjects[row])} ${graphs[row] ? this.term(graphs[row]) : ''}`);
    const left = { nothing: 0, result: 1, values: partial.count }[this.aggregate.leaves];
    const term = writePartial({ ...partial, origin, left });
    added.push(subjects[row], this.partials, dictionary.intern(term), graphs[row]);
  }

  private term(id: number): string {
    return this.work.builder.dictionary.term(id);
  }
}
