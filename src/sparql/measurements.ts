/** What `analyze` measures of each step: its rows, its time, its shards and its filter errors. */
import { countVisitsIn, ShardVisits } from '../store/placement/shard-visits.js';
import type { Term } from '../rdf/term.js';
import type { Batch } from './batch.js';
import type { Step } from './planner/plan.js';

export interface Measurement {
  rows: number;
  /** In the step and those inside it, but not in those before it. */
  milliseconds: number;
  /** Of the step itself. */
  visits: ShardVisits;
}

/** An operator. */
interface Watched<Reads> {
  reads: Reads;
  run(input: Iterable<Batch>): Iterable<Batch>;
}

export interface FilterErrors {
  rows: number;
  /** The condition's variables in the first such row, by name. `null` is unbound. */
  example: Record<string, Term | null>;
}

export class Measurements {
  /** Has only the filters that lost rows to errors. */
  readonly errors = new Map<Step, FilterErrors>();
  readonly bySteps = new Map<Step, Measurement>();

  watch<Reads>(step: Step, operator: Watched<Reads>): Watched<Reads> {
    const measurement = { rows: 0, milliseconds: 0, visits: new ShardVisits() };
    this.bySteps.set(step, measurement);
    return {
      reads: operator.reads,
      *run(input) {
        const output = operator.run(timed(input, measurement, -1));
        for (const batch of timed(visiting(output, measurement.visits), measurement, 1)) {
          measurement.rows += batch.size;
          yield batch;
        }
      },
    };
  }
}

function* timed(
  batches: Iterable<Batch>,
  measurement: Measurement,
  sign: 1 | -1,
): Generator<Batch> {
  let start = performance.now();
  for (const batch of batches) {
    measurement.milliseconds += sign * (performance.now() - start);
    yield batch;
    start = performance.now();
  }
  measurement.milliseconds += sign * (performance.now() - start);
}

/** The steps before and inside it take over the counting while they run, and hand it back. */
function* visiting(batches: Iterable<Batch>, visits: ShardVisits): Generator<Batch> {
  let outer = countVisitsIn(visits);
  try {
    for (const batch of batches) {
      countVisitsIn(outer);
      try {
        yield batch;
      } finally {
        outer = countVisitsIn(visits);
      }
    }
  } finally {
    countVisitsIn(outer);
  }
}
