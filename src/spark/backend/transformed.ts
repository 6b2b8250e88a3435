import { patchLines } from '../lines.js';
import { dropDerived } from '../olap/outline/derivation.js';
import { streamRows } from '../stream-rows.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { Deadline } from '../../runtime/deadline.js';
import type { Output } from '../../engine/query/output/output.js';
import type { QueryOptions, SerializeOptions } from '../../engine/query/query-options.js';
import type { StepReport } from '../../engine/jobs/run-job.js';
import {
  answerJobQuery,
  closedResult,
  tableOf,
  type JobEnding,
} from '../../engine/jobs/job-ending.js';
import type { CreateOptions } from '../../engine/write/write-options.js';
import { commitResult } from './commit-result.js';
import type { SparkEngine } from './engine.js';
import { Lease, type Limits } from './lease.js';
import { SparkOutput } from './output.js';
import { SparkView } from './view.js';
import { copyLines } from './write-rows.js';

/** What a job made of a dataset. Its new tables go once it is closed and nothing reads them. */
export class SparkTransformed extends SparkView {
  private isClosed = false;
  private leases = 0;

  constructor(
    engine: SparkEngine,
    private readonly snapshots: { source: SparkSnapshot; result: SparkSnapshot },
    private readonly workspace: Workspace,
    private readonly job: JobEnding,
    readonly steps: readonly StepReport[],
  ) {
    super(engine);
  }

  get snapshot(): SparkSnapshot {
    if (this.isClosed) throw closedResult();
    return this.snapshots.result;
  }

  get hasQuery(): boolean {
    return this.job.query !== undefined || this.job.table !== undefined;
  }

  answer(options: QueryOptions & SerializeOptions = {}): Promise<Output> {
    const table = tableOf(this.job);
    if (table) return this.serializeTable(table, { strict: this.job.strict, ...options });
    return answerJobQuery(this, this.job, options);
  }

  delta({ signal }: Limits = {}): Promise<Output> {
    const { source, result } = this.snapshots;
    return this.stream({ signal }, (lease) => {
      const mostLines = this.steps.reduce((sum, { added, removed }) => sum + added + removed, 0);
      const lines = streamRows(patchLines(source, result), lease.workspace, mostLines);
      const transaction = copyLines(lines, ['TX .\n', 'TC .\n']);
      return SparkOutput.open('application/rdf-patch', transaction, lease);
    });
  }

  async keep(name: string, options: CreateOptions = {}): Promise<void> {
    await this.lease(options).during(() =>
      commitResult(this.engine, this.workspace, name, this.snapshots.result, options),
    );
  }

  close(): void {
    this.isClosed = true;
    this.release(0);
  }

  protected lease({ signal, timeout }: Limits): Lease {
    const lease = new Lease(this.engine, this.snapshot, new Deadline(signal, timeout), () =>
      this.release(1),
    );
    this.leases++;
    return lease;
  }

  private release(leases: number): void {
    this.leases -= leases;
    if (!this.isClosed || this.leases > 0) return;
    const { source, result } = this.snapshots;
    if (result !== source) dropDerived(result, this.engine.warehouse);
    void this.workspace.close();
  }
}
