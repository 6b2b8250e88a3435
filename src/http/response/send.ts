/** Answers whose whole body is at hand. */
import type { OutgoingHttpHeaders } from 'node:http';
import type { Exchange } from '../exchange.js';

/** Up to this many bytes go as a string, a character for each, which Node joins with the head. */
const MOST_JOINED = 8192;

export function contentType(mediaType: string): string {
  // Some clients compare the other types exactly, and those are UTF-8 by definition.
  return mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType;
}

/** Every answer begins here. Node is far quicker with headers that it gets all at once. */
export function sendHead(
  { response, id }: Exchange,
  status: number,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, Object.assign(commonHeaders(), { 'X-Request-Id': id }, headers));
}

export function commonHeaders(): Record<string, string> {
  return {
    Vary: 'Accept, Accept-Encoding, Origin',
    'X-Content-Type-Options': 'nosniff',
  };
}

export function send(
  exchange: Exchange,
  status: number,
  mediaType: string,
  body: string | Uint8Array,
): void {
  const { response, service } = exchange;
  const length = Buffer.byteLength(body);
  sendHead(exchange, status, { 'Content-Type': contentType(mediaType), 'Content-Length': length });
  if (typeof body === 'string' || length > MOST_JOINED || service.isHosted) response.end(body);
  else response.end(joinable(body), 'latin1');
}

function joinable({ buffer, byteOffset, length }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, length).toString('latin1');
}

export function sendJson(exchange: Exchange, status: number, body: unknown): void {
  send(exchange, status, 'application/json', `${JSON.stringify(body)}\n`);
}

export function sendNothing(exchange: Exchange, status = 204): void {
  sendHead(exchange, status);
  exchange.response.end();
}
