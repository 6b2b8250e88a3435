/** The routes that start a job, or one operator. */
import { EXPORT_FORMATS } from '../../formats/formats.js';
import type { JobInput } from '../../olap/job.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { requireWrite } from '../access/authorize.js';
import type { Exchange } from '../exchange.js';
import { shownJson } from '../monitoring/running-queries.js';
import { HttpError } from '../problem.js';
import { conditionOf } from '../request/conditions.js';
import { bodyObject } from '../request/json-body.js';
import { namedFormat } from '../request/negotiate.js';
import { setWarnings, warningsOfSteps } from '../response/warnings.js';
import { forcing, sendCreated } from './datasets.js';
import { sendAccepted } from './jobs.js';
import { checkResultOptions, sendTransformed, wantsDelta } from './transformed.js';

const QUERY_ONLY = ['cell', 'default-graph-uri', 'named-graph-uri', 'explain'];

export async function runJob(exchange: Exchange): Promise<void> {
  await answer(exchange, await bodyObject(exchange));
}

export async function runOperator(exchange: Exchange): Promise<void> {
  const operator = exchange.segment('operator');
  try {
    const { prefixes, query, table, ...step } = await bodyObject(exchange);
    if ((step.operator ?? operator) !== operator)
      throw new QuadcubeError('invalid', 'The body names another operator than the path does.');
    await answer(exchange, { prefixes, query, table, steps: [{ ...step, operator }] });
  } catch (error) {
    // The operators take long to load, so this thread looks the name up only after a failure.
    const { OPERATORS } = await import('../../olap/job.js');
    if (Object.hasOwn(OPERATORS, operator)) throw error;
    const known = `The operators are ${Object.keys(OPERATORS).join(', ')}.`;
    throw new QuadcubeError('not-found', `${JSON.stringify(operator)} is no operator. ${known}`);
  }
}

async function answer(exchange: Exchange, json: Record<string, unknown>): Promise<void> {
  const { dataset, parameters, request, service, signal } = exchange;
  const { settings } = service;
  // The dataset checks it.
  const job = json as unknown as JobInput;
  const into = parameters.one('into');
  const replace = parameters.boolean('replace');
  const strict = parameters.boolean('strict') ?? false;
  const delta = wantsDelta(exchange);
  checkResultOptions(exchange);
  if (into !== undefined) requireWrite(exchange, into);
  const condition = conditionOf(exchange);
  if (condition && into === undefined)
    throw new HttpError(400, 'On a job, If-Match and If-None-Match are about its "into" dataset.');
  const live = parameters.boolean('live');
  const options = { into, replace, live, condition, strict, ...forcing(exchange) };
  const asks = job.query !== undefined || job.table !== undefined;
  if ([into !== undefined, delta, asks].filter(Boolean).length > 1)
    throw new QuadcubeError(
      'invalid',
      'Ask for only one of into, output=delta and a query or table.',
    );

  if (!asks) parameters.refuseReasoning('a job without a query or table', 'Use the operator infer');
  const idle = job.table && QUERY_ONLY.find((name) => parameters.has(name));
  if (idle) throw new HttpError(400, `The parameter "${idle}" has no effect on a job's table.`);

  if (/(^|,)\s*respond-async\s*($|[,;])/i.test(request.get('Prefer') ?? '')) {
    const timeout = parameters.timeout(settings.jobTimeout);
    const asked = { dataset: dataset.name, into, delta, strict, client: exchange.client };
    // Others may see the job's error.
    const mayName = () => false;
    const start = () =>
      dataset.startJob(job, { ...options, mayName, timeout, parseTimeout: settings.timeout });
    return sendAccepted(exchange, await service.jobs.add(asked, start));
  }

  // A mistyped format is refused before the work rather than after it.
  if (!asks) namedFormat(exchange, EXPORT_FORMATS);
  const timeout = parameters.timeout(settings.timeout);
  const work = { kind: 'job', dataset: dataset.name, text: shownJson(job) } as const;
  await service.queries.run(exchange, work, async () => {
    const result = await dataset.transform(job, {
      ...options,
      signal,
      timeout,
      parseTimeout: timeout,
    });
    try {
      if (into === undefined) return await sendTransformed(exchange, result, { delta, strict });
      setWarnings(exchange, warningsOfSteps(result.steps));
      sendCreated(exchange, service.database.dataset(into), { steps: result.steps });
    } finally {
      result.close();
    }
  });
}
