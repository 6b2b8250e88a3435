import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Operators } from '../../api/jobs.js';
import { request } from '../../api/request.js';
import type { Job, Step } from '../../api/shapes.js';
import { amount, duration } from '../../widgets/amounts.js';
import { DATASET_FORMATS, Download } from '../../widgets/download.js';
import { Empty, Failure } from '../../widgets/states.js';
import { Warnings } from '../../widgets/warnings.js';
import type { Blame } from '../blame.js';
import type { useJob } from '../use-job.js';
import { isAnalytic } from './analytics.js';
import { Counts, DifferencePanel } from './difference-panel.js';
import { KeepForm } from './keep-form.js';
import { RankingPanel } from './ranking-panel.js';

interface OutcomeProps {
  job: ReturnType<typeof useJob>;
  operators: Operators;
  /** Whether the forms still say what was run. */
  isCurrent: boolean;
  /** The refusal, if it is shown at its field. */
  blame?: Blame;
}

export function Outcome({ job, operators, isCurrent, blame }: OutcomeProps) {
  const { value, error, running, ran = [] } = job;
  // It is out of sight below the steps on a narrow screen, and above the end of long ones.
  const own = useRef<HTMLDivElement | null>(null);
  useLayoutEffect(() => {
    const { top } = own.current!.getBoundingClientRect();
    if ((top < 0 || top > innerHeight / 2) && !blame && (running || value || error))
      own.current!.scrollIntoView();
  }, [running]);
  return (
    <div class="stack outcome" ref={own}>
      {running ? (
        <div class="panel state" role="status">
          <progress aria-label="Progress" value={value?.progress ?? 0} />
          {value?.status === 'queued'
            ? 'Waiting for its turn…'
            : `Running step ${Math.min((value?.steps.length ?? 0) + 1, ran.length)} of ${ran.length}…`}
          <small>It goes on while you look at other pages.</small>
        </div>
      ) : value ? (
        <Result
          key={value.id}
          job={value}
          steps={ran}
          operators={operators}
          isCurrent={isCurrent}
        />
      ) : error && !blame && isCurrent ? (
        <Failure error={error} />
      ) : (
        <div class="panel">
          {blame ? (
            <Empty title={`Step ${blame.step + 1} was refused`}>The reason is marked in it.</Empty>
          ) : error ? (
            <Empty title="The steps failed as they were last run">{(error as Error).message}</Empty>
          ) : (
            <Empty title={job.cancelled ? 'Cancelled' : 'Run the job to see its result'}>
              The dataset itself stays as it is.
            </Empty>
          )}
        </div>
      )}
    </div>
  );
}

interface ResultProps extends Pick<OutcomeProps, 'operators' | 'isCurrent'> {
  job: Job;
  steps: Step[];
}

function Result({ job, steps, operators, isCurrent }: ResultProps) {
  const analytics = new Map(
    [...steps.entries()].filter(([, { operator }]) => isAnalytic(operator, operators[operator])),
  );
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
        <ol class="reports">
          {job.steps.map((step, i) => (
            <li>
              <span class="grow">
                <span class="tag">{amount(i + 1)}</span> {step.operator}
              </span>
              <span>
                <Counts {...step} />{' '}
                <span class="muted">quads in {duration(step.milliseconds)}</span>
              </span>
              <Warnings warnings={step.warnings} />
            </li>
          ))}
        </ol>
        <KeepForm job={job} steps={steps} />
      </div>
      {[...analytics.keys()].map((at) => (
        <RankingPanel job={job} analytics={analytics} at={at} />
      ))}
      {analytics.size < steps.length && <DifferencePanel job={job} />}
    </>
  );
}
