import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import type { Output } from '../../engine/query/output/output.js';
import type { Exchange } from '../exchange.js';
import type { RequestLabels } from '../monitoring/metrics.js';
import { mostUncompressed } from '../response/send-output.js';
import { commonHeaders, contentType, joinable, MOST_JOINED } from '../response/send.js';
import type { Service } from '../service.js';
import type { RequestPattern } from './request-pattern.js';

/** Undefined if the query is for a worker. */
export type Answerer = (query: string) => Output | undefined;

/** All that a route decided about one request, which holds for each that repeats it with another query. */
export class Repeat {
  private readonly service: Service;
  private readonly labels: RequestLabels;
  private readonly url: string;
  private readonly headers: string;
  private readonly mostBytes: number;

  /** The response of `exchange` has not begun. */
  constructor(
    readonly pattern: RequestPattern,
    readonly answer: Answerer,
    { service, request, response }: Exchange,
    keepAliveMs: number,
  ) {
    this.service = service;
    this.labels = { route: '/sparql', method: request.method, status: 200 };
    this.url = request.originalUrl;
    const connection = { Connection: 'keep-alive', 'Keep-Alive': `timeout=${keepAliveMs / 1000}` };
    this.headers = Object.entries({ ...response.getHeaders(), ...commonHeaders(), ...connection })
      .map(([name, value]) => `${name}: ${value as string}\r\n`)
      .join('');
    this.mostBytes = Math.min(MOST_JOINED, mostUncompressed(request));
  }

  /** False for an answer that has to be compressed, or is large enough for a client to stall on. */
  send(socket: Socket, { whole, mediaType }: Output, arrived: number): boolean {
    if (!whole || whole.length > this.mostBytes) return false;
    const id = randomUUID();
    socket.write(
      `HTTP/1.1 200 OK\r\n${this.headers}X-Request-Id: ${id}\r\nDate: ${date()}\r\n` +
        `Content-Type: ${contentType(mediaType)}\r\nContent-Length: ${whole.length}\r\n\r\n` +
        joinable(whole),
      'latin1',
    );
    this.service.record(this.labels, { id, url: this.url, arrived });
    return true;
  }
}

let clock = { second: 0, text: '' };

function date(): string {
  const second = Math.floor(Date.now() / 1000);
  if (second !== clock.second) clock = { second, text: new Date(1000 * second).toUTCString() };
  return clock.text;
}
