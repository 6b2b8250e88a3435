/** The result of a job, whether its client waited or comes back for it. */
import type { BackendResult } from '../../database/backend.js';
import type { Output } from '../../database/output.js';
import type { Exchange } from '../exchange.js';
import { datasetFormat, propertyGraphOptions, queryFormats } from '../request/negotiate.js';
import { sendOutput } from '../response/send-output.js';
import { setWarnings, warningsOfSteps } from '../response/warnings.js';
import { checkQueryOptions, queryOptions } from './sparql.js';

export function wantsDelta({ parameters }: Exchange, otherwise = false): boolean {
  const output = parameters.choice('output', ['full', 'delta']);
  return output ? output === 'delta' : otherwise;
}

export function checkResultOptions(exchange: Exchange): void {
  wantsDelta(exchange);
  checkQueryOptions(exchange);
  propertyGraphOptions(exchange);
}

export async function sendTransformed(
  exchange: Exchange,
  result: BackendResult,
  { delta }: { delta: boolean; strict: boolean },
): Promise<void> {
  setWarnings(exchange, warningsOfSteps(result.steps));
  await sendOutput(exchange, await outputOf(exchange, result, delta));
}

function outputOf(exchange: Exchange, result: BackendResult, delta: boolean): Promise<Output> {
  const { signal } = exchange;
  if (delta) return result.delta({ signal });
  if (result.hasQuery)
    return result.answer({ ...queryOptions(exchange), ...queryFormats(exchange) });
  return result.export({
    format: datasetFormat(exchange, result),
    ...propertyGraphOptions(exchange),
    signal,
  });
}
