/** The routes of asynchronous jobs: their list, their status, their cancellation and their results. */
import { QuadcubeError } from '../../runtime/errors.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import { requireOwnerOrAdmin, unseen } from '../access/authorize.js';
import { isAnonymous } from '../access/clients.js';
import type { Exchange } from '../exchange.js';
import type { KeptJob } from '../kept-jobs.js';
import { problemOf } from '../problem.js';
import { publicPath } from '../request/addresses.js';
import { sendJson, sendNothing } from '../response/send.js';
import { setWarnings, warningsOfSteps } from '../response/warnings.js';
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
  if (job.status !== 'succeeded' && job.status !== 'failed')
    throw new QuadcubeError('conflict', `The job is ${job.status}, and so has no result.`);
  const result = await job.result;
  const warnings = warningsOfSteps(result.steps);
  if (strict) refuseWarnings(warnings);
  if (into !== undefined) {
    setWarnings(exchange, warnings);
    exchange.response.setHeader('Location', publicPath(exchange, `/datasets/${into}/data`));
    return sendNothing(exchange, 303);
  }
  await exchange.service.queries.run(
    exchange,
    { kind: 'job', dataset, text: exchange.request.path },
    () => sendTransformed(exchange, result, { delta, strict }),
  );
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
