/** Moves the bytes that workers write to the client, no faster than it reads. */
import type { Writable } from 'node:stream';
import { constants, createGzip } from 'node:zlib';
import type { Request } from 'express';
import { recycleChunk } from '../../engine/query/output/chunk-buffers.js';
import type { Output } from '../../engine/query/output/output.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { awaitClient } from '../await-client.js';
import type { Exchange } from '../exchange.js';
import { loadPackage } from '../packages.js';
import { isLoopback, isProxied } from '../request/client.js';
import { contentType, send, sendHead } from './send.js';

/** The fewest bytes that are compressed. What fits into one packet arrives no sooner for being smaller. */
const LEAST_COMPRESSED = 1400;

export async function sendOutput(exchange: Exchange, output: Output): Promise<void> {
  const { request, response } = exchange;
  const { whole, mediaType } = output;
  const compress = (!whole || whole.length >= LEAST_COMPRESSED) && gainsByGzip(request);
  if (whole && !compress) return send(exchange, 200, mediaType, whole);

  if (compress) response.setHeader('Content-Encoding', 'gzip');
  sendHead(exchange, 200, { 'Content-Type': contentType(mediaType) });
  if (request.method === 'HEAD') {
    output.close();
    response.end();
    return;
  }
  const gzip = compress ? createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 1 << 16 }) : null;
  gzip?.pipe(response);
  const sink: Writable = gzip ?? response;
  try {
    // Middleware that wraps `write` may hold on to a chunk for longer than the socket does.
    for await (const chunk of Object.hasOwn(sink, 'write') ? output : output.borrow()) {
      if (!sink.write(chunk, (error) => error ?? recycleChunk(chunk)))
        await drained(sink, output, exchange);
    }
    sink.end();
  } catch (error) {
    gzip?.destroy();
    throw error;
  }
}

/**
 * On one machine, compressing takes longer than sending. Most clients list gzip among others by
 * habit, so there it is used only for one that asks for nothing else.
 */
export function gainsByGzip(request: Request): boolean {
  const accepted = request.headers['accept-encoding'];
  if (accepted === undefined) return false;
  const isNear = isLoopback(request.socket.remoteAddress) && !isProxied(request);
  if (isNear && !accepted.includes(';')) return accepted.toLowerCase() === 'gzip';
  const Negotiator = loadPackage('negotiator');
  return new Negotiator(request).encodings(['gzip', 'identity'])[0] === 'gzip';
}

function drained(sink: Writable, output: Output, { service, signal }: Exchange): Promise<void> {
  const { stallTimeout } = service.settings;
  // An output that has made its last chunk no longer follows the request's signal.
  return awaitClient(sink, 'drain', [output.signal, signal], stallTimeout, () => {
    const message = `The client read too little in ${stallTimeout} s, the stall-timeout setting.`;
    return new QuadcubeError('limit', message);
  });
}
