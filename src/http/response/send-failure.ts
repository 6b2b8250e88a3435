/** Answers a request that has failed: with a problem, or by cutting off an answer that has begun. */
import type { Exchange } from '../exchange.js';
import { problemHeaders, problemOf } from '../problem.js';
import { sendHead } from './send.js';

/** How long a client that has been refused may go on sending. */
const LINGER_MS = 10_000;

export function sendFailure(exchange: Exchange, error: unknown): void {
  const { request, response, service, id } = exchange;
  const problem = problemOf(error);
  if (problem.status === 500) service.log.error({ requestId: id, err: error }, 'request failed');
  if (response.headersSent) {
    service.log.warn({ requestId: id, detail: problem.detail }, 'answer cut short');
    return abort(exchange);
  }
  const body = `${JSON.stringify({ ...problem, requestId: id })}\n`;
  response.removeHeader('ETag');
  // Java's client offers an upgrade to HTTP/2, and Node drops whatever it reads along with the end of
  // such a request. After an early answer, that could be the next request.
  if (!request.complete && request.headers.upgrade) response.setHeader('Connection', 'close');
  sendHead(exchange, problem.status, {
    ...problemHeaders(error),
    'Content-Type': 'application/problem+json',
    'Content-Length': Buffer.byteLength(body),
  });
  if (request.complete || request.destroyed || problem.status === 408) response.end(body);
  else {
    response.write(body);
    endAfterRequest(exchange);
  }
}

function abort({ request: { socket }, response }: Exchange): void {
  // Without chunks, as in HTTP/1.0, an orderly close would pass for the end of the body.
  if (!response.chunkedEncoding && socket.remotePort && !('encrypted' in socket))
    socket.resetAndDestroy();
  response.destroy();
}

/** Many clients read nothing until they have sent all. To close on them would lose the answer. */
function endAfterRequest({ request, response }: Exchange): void {
  const timer = setTimeout(() => response.destroy(), LINGER_MS).unref();
  response.on('close', () => clearTimeout(timer));
  request.on('end', () => response.end());
  request.on('data', () => {}).resume();
}
