import type { ExplainedStep, Explanation } from '../api/shapes.js';
import { useSession } from '../session.js';
import { amount, counted, duration } from '../widgets/amounts.js';

interface Row {
  step: ExplainedStep;
  depth: number;
  /** Set where one of a step's several plans begins, as the sides of a UNION do. */
  branch?: number;
}

/** What a form of query does with the solutions, which is no step of the server's plan. */
const ENDINGS: Partial<Record<string, string>> = {
  ASK: 'stops at the first solution',
  CONSTRUCT: 'fills the template with each solution',
  DESCRIBE: 'reads the triples of each resource, and of its blank nodes',
};

export function PlanTree({ plan, form }: { plan: Explanation; form: string }) {
  const { names } = useSession();
  const rows = rowsOf(plan.steps, 0);
  if (ENDINGS[form]) {
    const step = { operator: form.toLowerCase(), detail: ENDINGS[form], rows: plan.triples };
    rows.push({ step, depth: 0 });
  }
  const longest = rows.reduce((most, { step }) => Math.max(most, step.milliseconds ?? 0), 0.001);
  const shortened = (text = '') =>
    text.replace(/<([^\s<>]+)>/g, (_, iri: string) => names.inQuery(iri));
  return (
    <div class="plan" role="region" aria-label="Plan" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th>Step</th>
            <th class="figure">DOF</th>
            <th class="figure">Estimated</th>
            <th class="figure">Rows</th>
            <th class="figure">Time</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {rows.map(({ step, depth, branch }) => (
            <tr>
              <td>
                <div class="plan-step">
                  {Array.from({ length: depth }, () => (
                    <span class="rail" />
                  ))}
                  <p>
                    {branch && <span class="tag">branch {branch}</span>}{' '}
                    <strong>{step.operator}</strong> <code>{shortened(step.detail)}</code>{' '}
                    {step.overruled && <span class="tag">counts overruled the DOF order</span>}
                    {step.errors && <span class="tag">{shortened(errorsText(step.errors))}</span>}
                  </p>
                </div>
              </td>
              <td class="figure">
                {step.dof !== undefined && (
                  <span class="tag">{`${step.dof < 0 ? '−' : '+'}${Math.abs(step.dof)}`}</span>
                )}
              </td>
              <td class="figure muted">{shown(step.estimatedRows, amount)}</td>
              <td class="figure">{shown(step.rows, amount)}</td>
              <td class="figure">{shown(step.milliseconds, duration)}</td>
              <td class="bar">
                <span style={{ width: `${(100 * (step.milliseconds ?? 0)) / longest}%` }} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="hint">
        A pattern’s degree of freedom (DOF) is its variables minus its constants. The lowest runs
        first, and the variables it binds count as constants from then on.
      </p>
      {plan.sql && (
        <pre role="group" aria-label="Spark SQL">
          {plan.sql}
        </pre>
      )}
    </div>
  );
}

function errorsText({ rows, example }: NonNullable<ExplainedStep['errors']>): string {
  const bindings = Object.entries(example).map(
    ([name, term]) => `?${name} is ${term ?? 'unbound'}`,
  );
  return `${counted(rows, 'row')} lost to errors${bindings.length > 0 ? ', as where ' : ''}${bindings.join(' and ')}`;
}

function shown(value: number | undefined, format: (value: number) => string) {
  return value === undefined ? '' : format(value);
}

function rowsOf(steps: ExplainedStep[], depth: number, branch?: number): Row[] {
  return steps.flatMap((step, i) => [
    { step, depth, branch: i === 0 ? branch : undefined },
    ...(step.plans ?? []).flatMap((plan, n, { length }) =>
      rowsOf(plan, depth + 1, length > 1 ? n + 1 : undefined),
    ),
  ]);
}
