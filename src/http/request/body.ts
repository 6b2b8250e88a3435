/** Request bodies, within the limits on their size and on the client's pauses. */
import { isAscii, isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { readText } from '../../formats/read/text/read-text.js';
import { QuadcubeError, messageOf } from '../../runtime/errors.js';
import { awaitClient } from '../await-client.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { joinedText, pauseAfter, PIECE, pieces } from './pieces.js';

export const FORM = 'application/x-www-form-urlencoded';

const LIMITS = { maxBodySize: 'max-body-size', maxUploadSize: 'max-upload-size' };
export type Limit = keyof typeof LIMITS;

/** The media type of the body, in lower case and without parameters. Empty if there is none. */
export function mediaTypeOf({ headers }: IncomingMessage): string {
  return (headers['content-type'] ?? '').split(';', 1)[0].trim().toLowerCase();
}

export function isGzipped({ headers }: IncomingMessage): boolean {
  const encoding = headers['content-encoding']?.toLowerCase() || 'identity';
  if (encoding === 'gzip' || encoding === 'x-gzip') return true;
  if (encoding === 'identity') return false;
  const message = `A body may be compressed with gzip, but not with ${encoding}.`;
  throw new HttpError(415, message, { 'Accept-Encoding': 'gzip' });
}

/** The body as it is sent. Leaving early keeps the connection, so that the client can be told why. */
export async function* bodyChunks(exchange: Exchange, limit: Limit): AsyncGenerator<Buffer> {
  const { request } = exchange;
  const most = exchange.service.settings[limit];
  if (request.readableDidRead) {
    yield bodyReadByHostApp(exchange);
    return;
  }
  const declared = Number(request.headers['content-length'] ?? NaN);
  if (declared > most) throw tooLarge(most, limit);
  for (let size = 0; size !== declared;) {
    const chunk = request.read() as Buffer | null;
    if (chunk) {
      if ((size += chunk.length) > most) throw tooLarge(most, limit);
      yield chunk;
    } else if (request.complete && request.readableLength === 0) return;
    else await moreOfBody(exchange);
  }
}

/**
 * Whether the body is longer than `{}`. It is not read, so a chunked body counts as soon as it has
 * any byte.
 */
export async function hasBody(exchange: Exchange): Promise<boolean> {
  const { request } = exchange;
  if (!request.headers['transfer-encoding'])
    return Number(request.headers['content-length']) > '{}'.length;
  if (request.readableDidRead) return bodyReadByHostApp(exchange).length > '{}'.length;
  while (request.readableLength === 0 && !request.complete) await moreOfBody(exchange);
  return request.readableLength > 0;
}

/** A query, an update, a form or a job. */
export async function bodyText(exchange: Exchange): Promise<string> {
  const gzipped = isGzipped(exchange.request) && !exchange.request.readableDidRead;
  // A small body mostly comes in one packet with its head, and is there after this turn.
  await Promise.resolve();
  let bytes = arrivedBody(exchange) ?? (await awaitBody(exchange));
  if (gzipped || isGzip(bytes))
    bytes = await pauseAfter(await unpack(bytes, exchange.service.settings.maxBodySize));
  if (isGzip(bytes)) throw new HttpError(415, 'The body is compressed twice.');
  // A long body is decoded in one call only if it is ASCII, which is merely copied.
  const isCheap = bytes.length <= PIECE ? isUtf8(bytes) : isAscii(bytes);
  const isPlain = bytes[0] !== 0xef && bytes[0] !== 0 && bytes[1] !== 0 && isCheap;
  if (isPlain)
    return bytes.length <= PIECE ? bytes.toString() : pauseAfter(bytes.toString('latin1'));
  const most = exchange.service.settings.maxBodySize;
  const checkLength = (length: number) => {
    if (length > most) throw tooLarge(most, 'maxBodySize');
  };
  return joinedText(await readText(piecesOf(exchange, bytes), 'the body', checkLength));
}

async function* piecesOf(exchange: Exchange, bytes: Buffer): AsyncGenerator<Buffer> {
  for await (const [from, to] of pieces(exchange, bytes.length)) yield bytes.subarray(from, to);
}

function arrivedBody({ request, service }: Exchange): Buffer | undefined {
  const size = request.readableLength;
  const isWhole = size > 0 && size === Number(request.headers['content-length']);
  return isWhole && size <= service.settings.maxBodySize ? (request.read() as Buffer) : undefined;
}

async function awaitBody(exchange: Exchange): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyChunks(exchange, 'maxBodySize')) chunks.push(chunk);
  return pauseAfter(Buffer.concat(chunks));
}

function moreOfBody({ request, signal, service }: Exchange): Promise<void> {
  const { stallTimeout } = service.settings;
  return awaitClient(request, 'readable', [signal], stallTimeout, () => {
    const message = `The body paused for ${stallTimeout} s. The stall-timeout setting raises that.`;
    return new HttpError(408, message, { Connection: 'close' });
  });
}

/** An app that mounts ours may have run one of express's body parsers. */
function bodyReadByHostApp({ request }: Exchange): Buffer {
  const body: unknown = request.body;
  if (Buffer.isBuffer(body)) return body;
  if (typeof body === 'string') return Buffer.from(body);
  if (typeof body !== 'object' || body === null)
    throw new Error('A middleware in front of Quadcube has read the body and kept nothing of it.');
  if (mediaTypeOf(request) !== FORM) return Buffer.from(JSON.stringify(body));
  const fields = Object.entries(body).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, String(value)]),
  );
  return Buffer.from(new URLSearchParams(fields).toString());
}

function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

async function unpack(bytes: Buffer, most: number): Promise<Buffer> {
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: Math.min(most, 2 ** 31) });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(most, 'maxBodySize');
    throw new QuadcubeError('syntax', `The body is not valid gzip: ${messageOf(error)}.`);
  }
}

export function tooLarge(most: number, limit: Limit): QuadcubeError {
  const message = `The body has more than ${most} bytes. The ${LIMITS[limit]} setting raises that.`;
  return new QuadcubeError('too-large', message);
}
