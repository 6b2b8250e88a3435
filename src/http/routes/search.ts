import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { sendJson } from '../response/send.js';

export async function getSearch(exchange: Exchange): Promise<void> {
  const { dataset, parameters, service, signal } = exchange;
  parameters.allowOnly(['q', 'limit', 'lang', 'graph', 'cell', 'timeout']);
  const text = parameters.one('q');
  if (text === undefined) throw new HttpError(400, 'Give the words to search for as "q".');
  const options = {
    limit: parameters.count('limit'),
    lang: parameters.one('lang') || undefined,
    graph: parameters.one('graph') || undefined,
    cell: parameters.one('cell') || undefined,
    timeout: parameters.timeout(service.settings.timeout),
    signal,
  };
  await service.queries.run(exchange, { kind: 'search', dataset: dataset.name, text }, async () =>
    sendJson(exchange, 200, { results: await dataset.search(text, options) }),
  );
}
