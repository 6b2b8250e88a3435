/** Timing one query on one layout. */
import { z } from 'zod';
import type { BackendDataset } from '../../database/backend.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { digestOf, digestSchema } from './digest.js';
import type { TimedQuery } from './workload.js';

export const measurementSchema = z.union([
  z.object({ outcome: z.literal('answered'), seconds: z.number(), digest: digestSchema }),
  z.object({ outcome: z.enum(['timeout', 'unsupported', 'failed']), message: z.string() }),
]);

export type Measurement = z.output<typeof measurementSchema>;

export type Answering = Pick<BackendDataset, 'serializeQuery'>;

export interface Timing {
  /** After the first, which is dropped. */
  runs: number;
  /** In seconds, for each run. */
  timeout?: number;
}

/** The median time to the last byte. The first run compiles the query's code, and bears the cost of the digest. */
export async function measure(
  dataset: Answering,
  { text, base, form, certainty }: TimedQuery,
  { runs, timeout }: Timing,
  signal: AbortSignal,
): Promise<Measurement> {
  const options = { base, timeout, signal, resultFormat: 'tsv', rdfFormat: 'ntriples' } as const;
  try {
    const digest = await digestOf(await dataset.serializeQuery(text, options), form, certainty);
    const times = [];
    while (times.length < runs) {
      const started = performance.now();
      for await (const chunk of await dataset.serializeQuery(text, options)) void chunk;
      times.push((performance.now() - started) / 1000);
    }
    return { outcome: 'answered', seconds: median(times), digest };
  } catch (error) {
    if (signal.aborted || !(error instanceof QuadcubeError)) throw error;
    const { code, message } = error;
    if (code === 'unsupported') return { outcome: code, message };
    return {
      outcome: code === 'limit' && /\btimeout\b/.test(message) ? 'timeout' : 'failed',
      message,
    };
  }
}

/** One run that is not timed. A query that fails here is reported when it fails again. */
export async function warmUp(
  dataset: Answering,
  query: TimedQuery,
  timing: Timing,
  signal: AbortSignal,
): Promise<void> {
  await measure(dataset, query, { ...timing, runs: 0 }, signal);
}

function median(times: number[]): number {
  const sorted = times.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
