/** The main thread's side of a job's step: it hands each phase to the workers, and commits what they derive. */
import type { Phase } from '../../olap/run-step.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import type { Committed } from '../../store/change/apply.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { Commit } from '../write/commit.js';
import { FragmentQueue } from '../write/fragment-queue.js';
import type { TaskOutput } from '../pool/messages.js';
import type { Pool } from '../pool/pool.js';

export interface StepReport {
  operator: string;
  milliseconds: number;
  added: number;
  removed: number;
  /** Says so if the step changed nothing. */
  note?: string;
  /** Where the step may not have done what was meant. */
  warnings: Warning[];
}

export interface StepRun {
  pool: Pool;
  signal: AbortSignal;
  /** Told how much of the step is done, from 0 to 1. */
  onProgress(done: number): void;
}

/** The progress of a phase with a state, once that is begun and once its rounds are over. */
const [BEGUN, PREPARED] = [0.25, 0.75];

/** Runs the phases of one step, each on the snapshot that the one before it made. `outputs` has all of those. */
export async function runStep(
  operator: string,
  phases: Phase[],
  source: SnapshotData,
  run: StepRun,
): Promise<{ snapshot: SnapshotData; outputs: SnapshotData[]; report: StepReport }> {
  const started = performance.now();
  let snapshot = source;
  const changes: Committed[] = [];
  const warnings: Warning[] = [];
  const outputs: SnapshotData[] = [];
  for (const [i, phase] of phases.entries()) {
    const onProgress = (done: number) => run.onProgress((i + done) / phases.length);
    const result = await runPhase(phase, snapshot, { ...run, onProgress }, warnings);
    outputs.push((snapshot = result.snapshot));
    if (result.added + result.removed > 0) changes.push(result);
  }

  // Every fact is in its cell again.
  if (operator === 'build-cube' && snapshot.settings?.cube)
    snapshot = { ...snapshot, settings: { ...snapshot.settings, cube: undefined } };
  let removed = changes.reduce((sum, change) => sum + change.removed, 0);
  // A later phase may undo what an earlier one did, and then their counts do not add up.
  if (removed > 0 && changes.length > 1)
    removed = await run.pool.run('countRemoved', source.tensor, { snapshot, signal: run.signal });
  const added = snapshot.tensor.size - source.tensor.size + removed;
  return { snapshot, outputs, report: reportOf(operator, started, { added, removed }, warnings) };
}

export function reportOf(
  operator: string,
  started: number,
  { added, removed }: Pick<StepReport, 'added' | 'removed'>,
  warnings: Warning[] = [],
): StepReport {
  const milliseconds = Math.round(performance.now() - started);
  const report: StepReport = {
    operator,
    milliseconds,
    added,
    removed,
    warnings: mergeWarnings(warnings),
  };
  if (added + removed === 0) {
    const message = (report.note = 'The step selected nothing to change.');
    report.warnings.push({ code: 'nothing-selected', message, count: 1, example: operator });
  }
  return report;
}

export async function runPhase(
  phase: Phase,
  snapshot: SnapshotData,
  run: StepRun,
  warnings: Warning[],
): Promise<Committed> {
  const { pool, signal } = run;
  pool.keep(snapshot);
  try {
    const asked = { phase, workers: pool.size };
    const outline = await pool.run('outlinePhase', asked, { snapshot, signal });
    const { parts, hasState } = outline;
    const state = hasState ? await prepare(phase, snapshot, outline, run) : undefined;
    const before = hasState ? PREPARED : 0;
    const commit = new Commit(pool, snapshot, signal, pool.memory.memoryLimit);
    const fragments = new FragmentQueue(pool.size, (fragment) => commit.stage(fragment));
    let derived = 0;
    for (let part = 0; part < parts; part++) {
      await fragments.add(
        pool.run('derive', { phase, state, part, parts }, { snapshot, signal, limited: true }),
        ({ warnings: own, ...fragment }) => {
          warnings.push(...own);
          // Rebuilding the slices counts as one more part.
          run.onProgress(before + ((1 - before) * ++derived) / (parts + 1));
          return fragment;
        },
      );
    }
    await fragments.drain();
    return await commit.finish();
  } finally {
    pool.release(snapshot);
  }
}

async function prepare(
  phase: Phase,
  snapshot: SnapshotData,
  { parts, hasRounds }: TaskOutput<'outlinePhase'>,
  run: StepRun,
) {
  const { pool, signal } = run;
  const state = await pool.run('beginPhase', phase, { snapshot, signal, limited: true });
  run.onProgress(hasRounds ? BEGUN : PREPARED);
  if (!hasRounds) return state;
  // Only here does this thread need the operators' code, which takes long to load.
  const { concludeRound } = await import('../../olap/run-step.js');
  for (let done = 0; done < 1;) {
    await Promise.all(
      Array.from({ length: parts }, (_, part) =>
        pool.run('workOnRound', { phase, state, part, parts }, { signal, limited: true }),
      ),
    );
    done = Math.max(done, concludeRound(phase, state));
    run.onProgress(BEGUN + (PREPARED - BEGUN) * done);
  }
  return state;
}
