/** Requests that web pages of other origins make. */
import type { Request, Response } from 'express';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import type { AppSettings } from '../options.js';
import { foreignOrigin } from '../request/client.js';
import { sendNothing } from '../response/send.js';

/** Refuses a foreign page outright: keeping the answer from it would not keep it from writing. */
export function admitOrigin(request: Request, response: Response, settings: AppSettings): void {
  const origin = foreignOrigin(request, settings);
  if (origin === undefined) return;
  const isNamed = settings.cors.includes(origin);
  if (!isNamed && !settings.cors.includes('*')) {
    const message = `Pages from ${origin} may not use this server. The cors setting admits them.`;
    throw new QuadcubeError('forbidden', message);
  }
  response.setHeader('Access-Control-Allow-Origin', isNamed ? origin : '*');
  response.setHeader(
    'Access-Control-Expose-Headers',
    'ETag, Location, Preference-Applied, Quadcube-Warning, Retry-After, X-Request-Id',
  );
}

/** Answers OPTIONS, which a browser sends ahead, without credentials, to ask what it may send. */
export function answerOptions(exchange: Exchange, methods: string): void {
  const { request, response } = exchange;
  response.setHeader('Allow', methods);
  if (request.headers.origin !== undefined) {
    const headers = request.headers['access-control-request-headers'];
    if (headers) response.setHeader('Access-Control-Allow-Headers', headers);
    response.setHeader('Access-Control-Allow-Methods', methods);
    response.setHeader('Access-Control-Max-Age', '600');
  }
  sendNothing(exchange);
}
