import { useState } from 'preact/hooks';
import { keepResult, runJobInto } from '../../api/jobs.js';
import type { Job, Step, Warning } from '../../api/shapes.js';
import { OpenDataset } from '../../datasets/open-dataset.js';
import { DatasetName, freeName, mayCreate } from '../../fields/dataset-name.js';
import { useWrite } from '../../fields/use-write.js';
import { useSession } from '../../session.js';
import { Failure } from '../../widgets/states.js';
import { Warnings } from '../../widgets/warnings.js';

interface Kept {
  name: string;
  isLive: boolean;
  /** Of the run that a live result begins with, unless the result that is shown has them. */
  warnings: Warning[];
}

export function KeepForm({ job, steps }: { job: Job; steps: Step[] }) {
  const session = useSession();
  const source = session.dataset.name;
  const [typed, setTyped] = useState<string>();
  const [isLive, setLive] = useState(false);
  const write = useWrite<Kept, number>();
  const wish = `${source === 'default' ? '' : source} ${steps.at(-1)!.operator}`;
  const name = typed ?? freeName(wish, session);
  const keep = (event: Event) => {
    event.preventDefault();
    write.start(async (stop, report) => {
      let warnings: Warning[] = [];
      try {
        if (isLive) {
          const into = { into: name, live: 'true' } as const;
          const run = await runJobInto({ dataset: source, steps }, into, stop, (job) =>
            report(job.progress),
          );
          const shown = job.steps.flatMap((step) => step.warnings.map(({ code }) => code));
          warnings = run.steps
            .flatMap((step) => step.warnings)
            .filter(({ code }) => !shown.includes(code));
        } else await keepResult(job, name, stop);
      } finally {
        await session.refresh();
      }
      return { name, isLive, warnings };
    });
  };

  const { result: kept } = write;
  if (kept)
    return (
      <div class="toolbar foot keep">
        <span role="status">
          {write.isStopped && 'It was too late to cancel. '}Kept as “{kept.name}”
          {kept.isLive && `, which follows every write to “${source}”`}.
        </span>
        <OpenDataset name={kept.name} server={session} />
        <span class="grow" />
        <button class="link" onClick={() => (setTyped(undefined), write.reset())}>
          Keep again
        </button>
        <Warnings warnings={kept.warnings} />
      </div>
    );
  if (!mayCreate(session) && !write.running) return null;
  return (
    <form class="toolbar foot keep" aria-label="Keep" onSubmit={keep}>
      {!write.running && <DatasetName server={session} value={name} onChange={setTyped} />}
      {!write.running && session.offers('live') && (
        <label class="inline">
          <input type="checkbox" checked={isLive} onChange={() => setLive(!isLive)} />
          Live
        </label>
      )}
      {write.running && <progress aria-label="Progress" value={write.progress} />}
      <button
        onClick={(event) => write.running && (event.preventDefault(), write.stop())}
        aria-disabled={write.running && write.isStopped}
      >
        {write.running ? 'Cancel' : 'Keep as a dataset'}
      </button>
      <small role="status">
        {write.cancelled?.message ??
          (isLive
            ? `Runs the steps on “${source}” as it is now, and again after each write to it.`
            : 'Saves this very result, to explore and query.')}
      </small>
      <Failure error={write.error} />
    </form>
  );
}
