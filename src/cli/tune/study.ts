/** Times every query on every layout, but for what the journal has already. */
import { QuadcubeError } from '../../runtime/errors.js';
import { nameOfLayout, type Layout } from '../../spark/warehouse/layout.js';
import { printable } from '../output/messages.js';
import type { ShowProgress } from '../output/progress.js';
import { difference } from './digest.js';
import type { Journal } from './journal.js';
import { measure, warmUp, type Answering, type Measurement, type Timing } from './measurement.js';
import type { Trial } from './ranking.js';
import type { TimedQuery } from './workload.js';

export interface Study {
  layouts: Layout[];
  queries: TimedQuery[];
  timing: Timing;
  /** Orders the layouts, and each one's queries, so that a cluster that drifts favours none. */
  shuffled<Item>(items: Item[]): Item[];
  /** How often the first layout that is loaded answers all queries before any is timed. */
  warmUps: number;
  /** All else that a measurement depends on: the files, the cluster and the settings. */
  setting: unknown;
  journal: Journal;
  /** Loads the data for the time of `work`. Refuses as unsupported a storage that the cluster cannot offer. */
  withLayout(layout: Layout, work: (dataset: Answering) => Promise<void>): Promise<void>;
  signal: AbortSignal;
}

export interface Findings {
  trials: Trial[];
  skipped: { layout: Layout; reason: string }[];
}

const conditionsOf = ({ setting, timing }: Study, layout: Layout, { text, base }: TimedQuery) => ({
  setting,
  timing,
  layout,
  text,
  base,
});

/** A failure may have been the cluster's, and so it gets another try. */
function recalled(study: Study, layout: Layout, query: TimedQuery): Measurement | undefined {
  const measurement = study.journal.find(conditionsOf(study, layout, query));
  return measurement?.outcome === 'failed' ? undefined : measurement;
}

export function countRecalled(study: Study): number {
  const { layouts, queries } = study;
  return layouts.flatMap((layout) => queries.filter((query) => recalled(study, layout, query)))
    .length;
}

export async function conduct(study: Study, show: ShowProgress): Promise<Findings> {
  const { layouts, queries } = study;
  const findings: Findings = { trials: [], skipped: [] };
  const refusals = new Map<Layout['storage'], string>();
  let { warmUps } = study;
  for (const [i, layout] of study.shuffled(layouts).entries()) {
    const showAt = (query: number, doing: string) =>
      show((i + query / queries.length) / layouts.length, `${nameOfLayout(layout)}: ${doing}`);
    const trial: Trial = { layout, measurements: [] };
    const order = study.shuffled([...queries.entries()]);
    let isComplete = false;

    const complete = async (dataset?: Answering) => {
      for (; dataset && warmUps > 0; warmUps--) {
        showAt(0, 'warming up');
        for (const [, query] of order) await warmUp(dataset, query, study.timing, study.signal);
      }
      for (const [turn, [index, query]] of order.entries()) {
        showAt(turn, printable(query.name));
        trial.measurements[index] =
          recalled(study, layout, query) ?? (await measureAnew(study, layout, query, dataset!));
        for (const earlier of findings.trials) checkAgreement(earlier, trial, index, query);
      }
      isComplete = true;
    };

    if (queries.every((query) => recalled(study, layout, query))) await complete();
    else if (!refusals.has(layout.storage)) {
      showAt(0, 'loading');
      await study.withLayout(layout, complete).catch((error: unknown) => {
        if (!(error instanceof QuadcubeError && error.code === 'unsupported')) throw error;
        refusals.set(layout.storage, error.message);
      });
    }
    if (isComplete) findings.trials.push(trial);
    else findings.skipped.push({ layout, reason: refusals.get(layout.storage)! });
  }
  for (const some of [findings.trials, findings.skipped])
    some.sort((a, b) => layouts.indexOf(a.layout) - layouts.indexOf(b.layout));
  return findings;
}

async function measureAnew(study: Study, layout: Layout, query: TimedQuery, dataset: Answering) {
  const measurement = await measure(dataset, query, study.timing, study.signal);
  await study.journal.record(conditionsOf(study, layout, query), measurement);
  return measurement;
}

function checkAgreement(one: Trial, other: Trial, index: number, query: TimedQuery): void {
  const [a, b] = [one.measurements[index], other.measurements[index]];
  if (a.outcome !== 'answered' || b.outcome !== 'answered') return;
  const problem = difference(a.digest, b.digest, query.certainty);
  if (problem === undefined) return;
  throw new QuadcubeError(
    'conflict',
    `The answers to ${query.name} differ between ${nameOfLayout(one.layout)} and ${nameOfLayout(other.layout)}: ${problem}. ` +
      'If the data changed meanwhile, run again with --restart. Otherwise this is a fault in Quadcube.',
  );
}
