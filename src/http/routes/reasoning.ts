/** A dataset's stored reasoning, and why something follows. */
import type { WhyOptions } from '../../engine/reasoning/options.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { conditionOf, entityTag } from '../request/conditions.js';
import { bodyObject } from '../request/json-body.js';
import { sendJson } from '../response/send.js';

const OPTIONS = ['reasoning', 'graph', 'cell', 'timeout'];

export function getReasoning(exchange: Exchange): void {
  exchange.parameters.allowOnly([]);
  sendJson(exchange, 200, exchange.dataset.reasoning);
}

export async function putReasoning(exchange: Exchange): Promise<void> {
  const { dataset, parameters, response, signal } = exchange;
  parameters.allowOnly([]);
  const reasoning = await bodyObject(exchange);
  const options = { condition: conditionOf(exchange), signal };
  const { version } = await dataset.setReasoning(reasoning, options);
  response.setHeader('ETag', entityTag(version));
  sendJson(exchange, 200, reasoning);
}

export function getWhy(exchange: Exchange): Promise<void> {
  const { dataset, parameters } = exchange;
  parameters.allowOnly(['triple', ...OPTIONS]);
  const triple = parameters.one('triple');
  if (!triple) throw new HttpError(400, 'Give the triple to explain in the parameter "triple".');
  return answer(exchange, triple, (options) => dataset.why(triple, options));
}

export function getContradictions(exchange: Exchange): Promise<void> {
  const { dataset, parameters } = exchange;
  parameters.allowOnly(['limit', ...OPTIONS]);
  const limit = parameters.count('limit');
  return answer(exchange, 'contradictions', (options) =>
    dataset.contradictions({ ...options, limit }),
  );
}

function answer(
  exchange: Exchange,
  text: string,
  ask: (options: WhyOptions) => Promise<object>,
): Promise<void> {
  const { dataset, parameters, service, signal } = exchange;
  const options = {
    reasoning: parameters.reasoning(),
    graph: parameters.one('graph') || undefined,
    cell: parameters.one('cell') || undefined,
    timeout: parameters.timeout(service.settings.timeout),
    signal,
  };
  const work = { kind: 'derivation', dataset: dataset.name, text } as const;
  return service.queries.run(exchange, work, async () =>
    sendJson(exchange, 200, await ask(options)),
  );
}
