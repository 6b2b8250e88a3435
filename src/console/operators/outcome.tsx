import { useState } from 'preact/hooks';
import { runJob, type JobRequest } from '../api/jobs.js';
import { request } from '../api/request.js';
import type { Job } from '../api/shapes.js';
import { goTo } from '../place.js';
import { useSession } from '../session.js';
import { amount, duration } from '../widgets/amounts.js';
import { DATASET_FORMATS, Download } from '../widgets/download.js';
import { Failure } from '../widgets/states.js';
import { useAction } from '../widgets/use-action.js';
import { Warnings } from '../widgets/warnings.js';
import { Counts, DifferencePanel } from './difference-panel.js';

interface OutcomeProps {
  job: Job;
  request: JobRequest;
  /** Whether the forms still say what was run. */
  isCurrent: boolean;
}

export function Outcome({ job, request: asked, isCurrent }: OutcomeProps) {
  return (
    <>
      <div class="panel" role="group" aria-label="Result">
        <div class="toolbar">
          <h2>Result</h2>
          <span class="muted grow">{!isCurrent && 'of the steps as they were last run'}</span>
          <Download
            name="result"
            formats={DATASET_FORMATS}
            fetchAs={(format, signal) =>
              request(`jobs/${job.id}/result`, { search: { format }, signal })
            }
          />
        </div>
        <table>
          <tbody>
            {job.steps.map((step, i) => (
              <tr>
                <td>
                  <span class="tag">{amount(i + 1)}</span> {step.operator}
                  <Warnings warnings={step.warnings} />
                </td>
                <td class="figure">
                  <Counts {...step} /> <span class="muted">quads</span>
                </td>
                <td class="figure muted">{duration(step.milliseconds)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <KeepForm asked={asked} />
      </div>
      <DifferencePanel job={job} />
    </>
  );
}

/** Only a job that is given `into` makes a dataset, so this runs the steps once more. */
function KeepForm({ asked }: { asked: JobRequest }) {
  const { refresh } = useSession();
  const [into, setInto] = useState(asked.steps.at(-1)!.operator);
  const { start, running, value: job, error } = useAction<Job>();
  const keep = (event: Event) => {
    event.preventDefault();
    start(async (signal, report) => {
      const job = await runJob(asked, { into }, signal, report);
      await refresh();
      goTo({ view: 'cube', dataset: into });
      return job;
    });
  };
  return (
    <form class="toolbar foot" onSubmit={keep}>
      <label class="inline">
        Name
        <input type="text" required value={into} onInput={(e) => setInto(e.currentTarget.value)} />
      </label>
      <button disabled={running}>Keep as a dataset</button>
      {running ? (
        <progress aria-label="Progress" value={job?.progress ?? 0} />
      ) : (
        <span class="muted">to explore and query it</span>
      )}
      <Failure error={error} />
    </form>
  );
}
