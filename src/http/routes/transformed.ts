/** The result of a job, whether its client waited or comes back for it. */
import type { BackendResult } from '../../database/backend.js';
import type { Output } from '../../engine/query/output/output.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Exchange } from '../exchange.js';
import { datasetFormat, propertyGraphOptions, queryFormats } from '../request/negotiate.js';
import { sendOutput } from '../response/send-output.js';
import { setWarnings, warningsOfSteps } from '../response/warnings.js';
import { checkQueryOptions, queryOptions } from './sparql.js';

interface Asked {
  delta: boolean;
  strict: boolean;
  /** Takes the place of what the job itself asked for. */
  query?: string;
}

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
  asked: Asked,
): Promise<void> {
  const output = await outputOf(exchange, result, asked);
  setWarnings(exchange, [...warningsOfSteps(result.steps), ...(output.warnings ?? [])]);
  await sendOutput(exchange, output);
}

function outputOf(
  exchange: Exchange,
  result: BackendResult,
  { delta, strict, query }: Asked,
): Promise<Output & { warnings?: Warning[] }> {
  const { signal } = exchange;
  if (query !== undefined)
    return result.serializeQuery(query, {
      ...queryOptions(exchange),
      ...queryFormats(exchange),
      strict,
    });
  if (delta || !result.hasQuery)
    exchange.parameters.refuseReasoning('a job without a query or table', 'Use the operator infer');
  if (delta) return result.delta({ signal });
  if (result.hasQuery)
    return result.answer({ ...queryOptions(exchange), ...queryFormats(exchange), strict });
  return result.export({
    format: datasetFormat(exchange, result),
    ...propertyGraphOptions(exchange),
    signal,
  });
}
