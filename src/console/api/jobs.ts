import { parse } from 'yaml';
import { Refusal, datasetPath, request, requestJson } from './request.js';
import type { Job, Schema, Step } from './shapes.js';
import { Cancelled, runWrite } from './writes.js';

export type Operators = Record<string, Schema>;

export interface JobRequest {
  dataset: string;
  steps: Step[];
}

const LONGEST_PAUSE_MS = 500;

/** The server's own description says which operators it has, and what each takes. */
export async function fetchOperators(signal: AbortSignal): Promise<Operators> {
  const text = await (await request('openapi.yaml', { signal })).text();
  const { schemas } = (parse(text) as { components: { schemas: Operators } }).components;
  return Object.fromEntries(schemas.OperatorName.enum!.map((name) => [name, schemas[name]]));
}

/** It takes no signal: a job that starts must be heard of, or it could not be cancelled. */
export function startJob({ dataset, steps }: JobRequest, search?: Record<string, string>) {
  return requestJson<Job>(datasetPath(dataset, '/olap'), {
    method: 'POST',
    search,
    headers: { 'Content-Type': 'application/json', Prefer: 'respond-async' },
    body: JSON.stringify({ steps }),
  });
}

/** Gives the job once it has succeeded. */
export async function followJob(
  id: string,
  onProgress: (job: Job) => void,
  signal?: AbortSignal,
): Promise<Job> {
  for (let pause = 20; ; pause *= 1.5) {
    const job = await requestJson<Job>(`jobs/${id}`, { signal });
    if (job.status === 'succeeded') return job;
    if (job.status === 'cancelled') throw new Cancelled();
    if (job.error) throw new Refusal(job.error);
    onProgress(job);
    await new Promise((resolve) => setTimeout(resolve, Math.min(pause, LONGEST_PAUSE_MS)));
  }
}

/** Cancels a job that has not ended, and frees one that has. */
export async function deleteJob(id: string): Promise<void> {
  await request(`jobs/${id}`, { method: 'DELETE' }).catch(() => {});
}

/** Runs a job that makes the new dataset `into`. After `stop` it throws `Cancelled`, unless that came too late. */
export async function runJobInto(
  asked: JobRequest,
  search: { into: string; live?: 'true' },
  stop: AbortSignal,
  onProgress: (job: Job) => void,
): Promise<Job> {
  let last = await startJob(asked, search);
  const cancel = () => void deleteJob(last.id);
  if (stop.aborted) cancel();
  stop.addEventListener('abort', cancel);
  try {
    return await followJob(last.id, (job) => onProgress((last = job)));
  } catch (error) {
    if (!stop.aborted || !(error instanceof Refusal) || error.problem.status !== 404) throw error;
    // The job had just ended, so cancelling has freed it. Only the dataset tells how it ended.
    await request(datasetPath(search.into)).catch(() => Promise.reject(new Cancelled()));
    return last;
  } finally {
    cancel();
  }
}

export async function keepResult({ id }: Job, into: string, stop: AbortSignal): Promise<void> {
  const asked = { method: 'POST', search: { into } };
  await runWrite({ send: (options) => request(`jobs/${id}/keep`, { ...asked, ...options }) }, stop);
}
