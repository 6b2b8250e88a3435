import { countVisitsIn, ShardVisits } from '../store/placement/shard-visits.js';
import type { Batch } from './batch.js';
import type { Operator } from './operators/operator.js';
import type { Step } from './planner/plan.js';

export interface Measurement {
  rows: number;
  /** In the step and those inside it, but not in those before it. */
  milliseconds: number;
  /** Of the step itself. */
  visits: ShardVisits;
}

export class Measurements {
  readonly bySteps = new Map<Step, Measurement>();

  watch(step: Step, operator: Operator): Operator {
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
