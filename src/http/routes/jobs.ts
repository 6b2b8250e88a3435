/** The routes of asynchronous jobs: their list, their status, their cancellation and their results. */
import type { BackendResult } from '../../database/backend.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { requireOwnerOrAdmin, requireWrite, unseen } from '../access/authorize.js';
import { isAnonymous } from '../access/clients.js';
import type { Exchange } from '../exchange.js';
import type { KeptJob } from '../kept-jobs.js';
import { HttpError, problemOf } from '../problem.js';
import { publicPath } from '../request/addresses.js';
import { writeOptions } from '../request/conditions.js';
import { sendJson, sendNothing } from '../response/send.js';
import { setWarnings, warningsOfSteps } from '../response/warnings.js';
import { forcing, sendCreated } from './datasets.js';
import { checkResultOptions, sendTransformed, wantsDelta } from './transformed.js';

export function sendAccepted(exchange: Exchange, kept: KeptJob): void {
  exchange.response.setHeader('Location', publicPath(exchange, `/jobs/${kept.id}`));
  exchange.response.setHeader('Preference-Applied', 'respond-async');
  sendJson(exchange, 202, descriptionOf(exchange, kept));
}

export function listJobs(exchange: Exchange): void {
  const { client, service } = exchange;
  const jobs = service.jobs.seenBy(client).map((kept) => descriptionOf(exchange, kept));
  sendJson(exchange, 200, jobs);
}

export function describeJob(exchange: Exchange): void {
  sendJson(exchange, 200, descriptionOf(exchange, jobOf(exchange)));
}

/** Cancels a job that has not ended, and keeps it listed as cancelled. Forgets a job that has ended. */
export async function deleteJob(exchange: Exchange): Promise<void> {
  const { service } = exchange;
  const kept = jobOf(exchange);
  // An anonymous client's job has no owner to check, since anyone can leave the token out.
  if (!isAnonymous(kept.client)) requireOwnerOrAdmin(exchange, kept.client, kept.dataset);
  if (kept.expires) service.jobs.remove(kept);
  else {
    kept.job.cancel();
    await Promise.allSettled([kept.job.result]);
    if (kept.job.status === 'succeeded')
      throw new QuadcubeError('conflict', 'It was too late to cancel the job: it has succeeded.');
  }
  sendNothing(exchange);
}

export async function getJobResult(exchange: Exchange): Promise<void> {
  const { job, into, dataset, ...asked } = jobOf(exchange);
  const delta = wantsDelta(exchange, asked.delta);
  const strict = exchange.parameters.boolean('strict') ?? asked.strict;
  checkResultOptions(exchange);
  const query = exchange.parameters.one('query');
  if (query !== undefined && exchange.parameters.one('output') === 'delta')
    throw new QuadcubeError('invalid', 'Ask for only one of output=delta and a query.');
  const result = await resultOf(job);
  const warnings = warningsOfSteps(result.steps);
  if (strict) refuseWarnings(warnings);
  if (into !== undefined) {
    if (query !== undefined) throw keptAlready(into);
    setWarnings(exchange, warnings);
    exchange.response.setHeader('Location', publicPath(exchange, `/datasets/${into}/data`));
    return sendNothing(exchange, 303);
  }
  await exchange.service.queries.run(
    exchange,
    { kind: 'job', dataset, text: query ?? exchange.request.path },
    () => sendTransformed(exchange, result, { delta, strict, query }),
  );
}

/** Saves the result that the job has, without running it again. */
export async function keepJobResult(exchange: Exchange): Promise<void> {
  const { parameters, request, service } = exchange;
  const kept = jobOf(exchange);
  if (parameters.has('live'))
    throw new HttpError(
      400,
      'A live result follows its source, so start a job with "live" instead.',
    );
  parameters.allowOnly(['into', 'replace', 'force']);
  const into = parameters.one('into');
  if (into === undefined) throw new HttpError(400, 'Name the new dataset with "into".');
  requireWrite(exchange, into);
  const replace = parameters.boolean('replace');
  const options = { ...writeOptions(exchange), ...forcing(exchange), replace };
  const result = await resultOf(kept.job);
  if (kept.into !== undefined) throw keptAlready(kept.into);
  await service.database.refresh?.();
  await service.queries.run(
    exchange,
    { kind: 'job', dataset: into, text: request.path },
    async () => {
      await result.keep(into, options);
      setWarnings(exchange, warningsOfSteps(result.steps));
      sendCreated(exchange, service.database.dataset(into), { steps: result.steps });
    },
  );
}

/** A job that has failed gives its error. */
function resultOf({ status, result }: KeptJob['job']): Promise<BackendResult> {
  if (status === 'succeeded' || status === 'failed') return result;
  throw new QuadcubeError('conflict', `The job is ${status}, and so has no result.`);
}

function keptAlready(into: string): QuadcubeError {
  return new QuadcubeError('conflict', `The job's result is the dataset "${into}". Use that.`);
}

function jobOf(exchange: Exchange): KeptJob {
  const { jobs, settings } = exchange.service;
  const kept = jobs.find(exchange.segment('id'), exchange.client);
  if (kept) return kept;
  const expiry = `Jobs expire ${settings.jobExpiry} s after they end (the job-expiry setting).`;
  throw unseen(exchange, `There is no job with this id. ${expiry}`);
}

function descriptionOf(exchange: Exchange, kept: KeptJob) {
  const { id, dataset, into, created, expires, error } = kept;
  const { status, progress, steps } = kept.job;
  return {
    id,
    client: isAnonymous(exchange.client) ? undefined : kept.client.name,
    dataset,
    into,
    status,
    progress,
    steps,
    created,
    expires,
    result: status === 'succeeded' ? publicPath(exchange, `/jobs/${id}/result`) : undefined,
    error: status === 'failed' ? problemOf(error) : undefined,
  };
}
