/** What happens around every route: access, errors, the log and the metrics. */
import type { Request, Response } from 'express';
import { NEEDS, requireExisting, type Need } from './access/authorize.js';
import { admitOrigin, answerOptions } from './access/cross-origin.js';
import { Exchange } from './exchange.js';
import { timerDelay } from './options.js';
import { HttpError } from './problem.js';
import { currentDataset } from './request/current-dataset.js';
import { checkHeaders } from './request/headers.js';
import { sendFailure } from './response/send-failure.js';
import { commonHeaders } from './response/send.js';
import type { Service } from './service.js';

export type Handler = (exchange: Exchange) => void | Promise<void>;

export interface Route {
  path: string;
  /** Whether it is also under `/datasets/:name`. */
  perDataset?: true;
  /** Each with the least right that it needs. GET also answers HEAD. */
  methods: Partial<Record<string, [Need, Handler]>>;
}

/** The status that is logged for an answer that did not reach its end, as nginx has it. */
const CUT_SHORT = 499;

export function dispatch(route: Route, exchange: Exchange): void | Promise<void> {
  const { request, response, service } = exchange;
  const entry = route.methods[request.method === 'HEAD' ? 'GET' : request.method];
  // A route that needs no right skips the check of `Host`: a load balancer's health check comes under any name.
  if (entry?.[0] !== 'none') service.hosts.check(request, service.clients.isOnLoopback(request));
  admitOrigin(request, response, service.settings);
  if (entry) {
    const [need, handle] = entry;
    NEEDS[need](exchange);
    checkHeaders(request);
    const isOnData = route.perDataset ?? route.path.startsWith('/datasets');
    const refreshing = isOnData ? service.database.refresh?.() : undefined;
    const proceed = () => {
      if (need === 'read' || need === 'write') requireExisting(exchange);
      if (need !== 'read' || !isLive(exchange)) return handle(exchange);
      return currentDataset(exchange, exchange.dataset).then((dataset) => {
        exchange.pinned = dataset;
        return handle(exchange);
      });
    };
    return refreshing ? refreshing.then(proceed) : proceed();
  }
  const methods = Object.keys(route.methods).join(', ').replace('GET', 'GET, HEAD');
  if (request.method === 'OPTIONS') return answerOptions(exchange, methods);
  throw new HttpError(405, `This route takes ${methods}.`, { Allow: methods });
}

const isLive = ({ service, datasetName }: Exchange) => service.database.isLive?.(datasetName);

/** `route` is what the metrics call it. */
export async function serve(
  service: Service,
  route: string,
  request: Request,
  response: Response,
  handle: Handler,
): Promise<void> {
  const exchange = new Exchange(service, request, response);
  // Only headers that were set ahead can be read back, as a host's middleware may do.
  if (service.isHosted) response.set(commonHeaders()).set('X-Request-Id', exchange.id);
  response.on('close', () => conclude(exchange, route));
  try {
    await handle(exchange);
  } catch (error) {
    sendFailure(exchange, error);
  }
  // The last bytes may still be waiting for a client that has stopped reading.
  if (!response.writableFinished && !response.destroyed)
    response.setTimeout(timerDelay(service.settings.stallTimeout), () => response.destroy());
}

function conclude(exchange: Exchange, route: string): void {
  const { request, response, service, id, arrived, client, writesTo } = exchange;
  if (!response.writableEnded) exchange.cancel('The connection was closed.');
  const { method } = request;
  const status =
    response.writableEnded || response.statusCode >= 400 ? response.statusCode : CUT_SHORT;
  service.record(
    { route, method, status },
    { id, url: request.originalUrl, arrived, client, writesTo },
  );
}
