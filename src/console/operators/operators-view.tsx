import { useState } from 'preact/hooks';
import { fetchOperators, type Operators } from '../api/jobs.js';
import type { Step } from '../api/shapes.js';
import { singleClicks } from '../fields/single-clicks.js';
import { useSession } from '../session.js';
import { useSteps } from '../shell/job-steps.js';
import { CopyButton } from '../widgets/copy-button.js';
import { Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { BlameContext, blameFor } from './blame.js';
import { Catalogue } from './catalogue.js';
import { filledIn, jobAsCurl } from './job-text.js';
import { Outcome } from './result/outcome.js';
import { StepCard } from './step-card.js';
import { useJob } from './use-job.js';

const isSame = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);

export function OperatorsView() {
  const { offers } = useSession();
  const { value: all, error } = useLoaded(fetchOperators, []);
  if (error) return <Failure error={error} />;
  if (!all) return <Waiting>Reading the operators…</Waiting>;
  const offered = Object.entries(all).filter(([name]) => offers(name));
  return (
    <div onClickCapture={singleClicks}>
      <JobEditor operators={Object.fromEntries(offered)} />
    </div>
  );
}

function JobEditor({ operators }: { operators: Operators }) {
  const { name: dataset } = useSession().dataset;
  const [steps, setSteps] = useSteps();
  const job = useJob(dataset);
  // The button that changes the list of steps may go with it, and the keyboard's place too.
  const [focus, setFocus] = useState<{ step: number }>();
  const change = (next: Step[], step: number) => (setSteps(next), setFocus({ step }));
  const add = (operator: string) => change([...steps, { operator }], steps.length);
  if (steps.length === 0 && !job.running)
    return <Catalogue operators={operators} takesFocus={focus !== undefined} onChoose={add} />;

  const sent = filledIn(steps, operators);
  const blame = blameFor(job.error, steps, operators);
  // A refusal stays at its field until that step is changed.
  const shown = blame && isSame(sent[blame.step], job.ran?.[blame.step]) ? blame : undefined;
  const run = (event: Event) => {
    event.preventDefault();
    if (!job.running) job.run(sent);
  };
  return (
    <div class="operators">
      <form class="stack" aria-label="Job" onSubmit={run}>
        {steps.map((step, i) => (
          <BlameContext.Provider value={shown?.step === i ? shown : undefined}>
            <StepCard
              number={i + 1}
              step={step}
              schema={
                Object.hasOwn(operators, step.operator) ? operators[step.operator] : undefined
              }
              focus={focus?.step === i ? focus : undefined}
              onChange={(step) => setSteps(steps.with(i, step))}
              onRaise={() => change(steps.with(i - 1, step).with(i, steps[i - 1]), i - 1)}
              onRemove={() => change(steps.toSpliced(i, 1), Math.max(0, i - 1))}
            />
          </BlameContext.Provider>
        ))}
        <div class="chips" role="group" aria-label="Add a step">
          <span class="muted">Then</span>
          {Object.entries(operators).map(([name, { description }]) => (
            <button type="button" title={description} onClick={() => add(name)}>
              {name}
            </button>
          ))}
        </div>
        <div class="run">
          <button class="primary" aria-disabled={job.running}>
            Run job
          </button>
          {job.running && (
            <button type="button" onClick={job.cancel}>
              Cancel
            </button>
          )}
          <CopyButton label="Copy as curl" text={() => jobAsCurl({ dataset, steps: sent })} />
          <span class="grow" />
          {!job.running && (
            <button type="button" class="link" onClick={() => (change([], 0), job.clear())}>
              Start over
            </button>
          )}
        </div>
      </form>
      <Outcome job={job} operators={operators} isCurrent={isSame(sent, job.ran)} blame={shown} />
    </div>
  );
}
