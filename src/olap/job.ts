/** A job as users write it, and as the operators get it. */
import { z } from 'zod';
import { checkBudget } from '../runtime/budget.js';
import { QuadcubeError } from '../runtime/errors.js';
import { isAbsoluteIri } from '../rdf/term.js';
import type { Warning } from '../rdf/warnings.js';
import { resultsOfEarlierSteps } from './graph/aggregates/checks.js';
import type { AggregatingStep } from './graph/aggregates/parameters.js';
import { OPERATORS, type OperatorName } from './operators.js';
import { STANDARD_PREFIXES, type Prefixes } from './parameters/prefixes.js';
import { choice, object, parse } from './parameters/schemas.js';
import { inStep, wrongParameter } from './refusal.js';
import { tableSchema, type TableInput, type TableRequest } from './table/planning/request.js';

export { OPERATORS, type OperatorName };

type SchemaOf<Name extends OperatorName> = (typeof OPERATORS)[Name]['parameters'];

export type StepInput = {
  [Name in OperatorName]: { operator: Name } & z.input<SchemaOf<Name>>;
}[OperatorName];

export interface JobInput {
  prefixes?: Prefixes;
  steps: StepInput[];
  /** A SPARQL query to answer over the transformed dataset. */
  query?: string;
  /** A table to give of the transformed dataset's cube, in place of a query. */
  table?: TableInput;
}

/** Every IRI and literal in it is a `Term`. Steps are numbered from 1. */
export type Step = {
  [Name in OperatorName]: { operator: Name; number: number } & z.output<SchemaOf<Name>>;
}[OperatorName] & {
  /** What the steps before it give cause for, whatever the data. */
  warnings?: Warning[];
};

export interface Job {
  /** The job's own, over those of the dataset. */
  prefixes: Prefixes;
  steps: Step[];
  query?: string;
  table?: TableRequest;
}

/** A job, but for the inside of its steps, which each operator's `parameters` describe. */
export const jobOutline = object({
  prefixes: z
    .record(z.string(), z.string().refine(isAbsoluteIri, 'A prefix must stand for a full IRI.'))
    .optional()
    .describe('Prefixes for the steps, besides those seen in loaded files.'),
  steps: z
    .array(z.unknown())
    .min(1, 'A job needs at least one step.')
    .describe('Each has an "operator" and its parameters, and works on the result of the last.'),
  query: z.string().optional().describe('A SPARQL query to answer over the transformed dataset.'),
  table: tableSchema.optional().describe('A table to give of its cube, in place of a query.'),
});

const namedOperator = z.looseObject({
  operator: choice('operator', Object.keys(OPERATORS) as OperatorName[]),
});

export function parseJob(json: unknown, knownPrefixes: Prefixes): Job {
  const { steps, ...job } = parse(jobOutline, expectObject(json, 'A job'));
  if (job.query !== undefined && job.table) {
    throw wrongParameter('table', 'A job ends in a query or in a table, not in both.');
  }
  const prefixes = { ...STANDARD_PREFIXES, ...knownPrefixes, ...job.prefixes };
  return {
    ...job,
    prefixes,
    steps: steps.map((step, i) => parseStep(step, i + 1, prefixes)).map(withWarnings),
  };
}

function withWarnings(step: Step, i: number, steps: Step[]): Step {
  checkBudget();
  const abstractionOf = (one: Step) => {
    const own = one.operator === 'roll-up' ? one.abstraction : one;
    // The aggregates of edges always leave their states.
    return (own && own.operator !== 'connect' ? own : {}) as AggregatingStep;
  };
  const warnings = resultsOfEarlierSteps(abstractionOf(step), steps.slice(0, i).map(abstractionOf));
  return warnings.length > 0 ? { ...step, warnings } : step;
}

function parseStep(json: unknown, number: number, prefixes: Prefixes): Step {
  checkBudget();
  const { operator, ...given } = inStep({ number }, () =>
    parse(namedOperator, expectObject(json, 'A step')),
  );
  const parameters = inStep({ number, operator }, () =>
    parse(OPERATORS[operator].parameters, given, prefixes),
  );
  return { operator, number, ...parameters } as Step;
}

function expectObject(json: unknown, what: string): object {
  if (typeof json === 'object' && json !== null && !Array.isArray(json)) return json;
  throw new QuadcubeError('invalid', `${what} must be a JSON object.`);
}
