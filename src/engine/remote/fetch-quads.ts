import { randomBytes } from 'node:crypto';
import { formatOfMediaType, RDF_FORMATS } from '../../formats/formats.js';
import { createParser, type QuadSink } from '../../formats/read/create-parser.js';
import type { ReadLimits } from '../../formats/read/limits.js';
import { listDocuments } from '../../formats/read/open-documents.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { checkBudget } from '../../runtime/budget.js';
import { allowedFetch } from './allowed-fetch.js';
import { whyCut } from './cut-response.js';

const CHUNK_BYTES = 1 << 20;
const NAP_MS = 20;
const ACCEPT = `${Object.values(RDF_FORMATS)
  .map(({ mediaType }) => mediaType)
  .join(', ')}, */*;q=0.1`;

interface FetchOptions {
  allowRemote: string[];
  timesOutAt?: number;
  limits: Partial<ReadLimits>;
}

/** Reads a document for LOAD. The budget is checked while it waits for the server, too. */
export async function fetchQuads(
  url: string,
  options: FetchOptions,
  quad: QuadSink['quad'],
): Promise<void> {
  const download = new AbortController();
  const watch = setInterval(() => {
    try {
      checkBudget();
    } catch (error) {
      download.abort(error);
    }
  }, NAP_MS);
  try {
    await read(url, options, quad, download.signal);
  } finally {
    clearInterval(watch);
  }
}

async function read(
  url: string,
  { allowRemote, timesOutAt, limits }: FetchOptions,
  quad: QuadSink['quad'],
  signal: AbortSignal,
): Promise<void> {
  const send = allowedFetch(allowRemote, undefined, timesOutAt);
  const response = await send(url, { headers: { accept: ACCEPT }, signal });
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    throw new QuadcubeError('remote', `<${url}> answered with status ${response.status}.`);
  }
  const reason = whyCut(response);
  if (reason) {
    await response.body.cancel();
    throw new QuadcubeError('remote', `The response of <${url}> is cut: ${reason}.`);
  }
  // Servers label whatever they do not know as plain text, so then the name and content decide.
  const contentType = response.headers.get('content-type') ?? '';
  const stated = contentType.startsWith('text/plain')
    ? undefined
    : formatOfMediaType(RDF_FORMATS, contentType);
  const source = { name: url, format: stated, content: response.body as AsyncIterable<Uint8Array> };
  const [file] = await listDocuments([source], { limits });
  const document = await file.open();

  const labelPrefix = `l${randomBytes(8).toString('hex')}_`;
  const options = {
    name: url,
    format: document.format,
    base: response.url,
    labelPrefix,
    lenient: false,
    limits,
  };
  const parser = await createParser(options, { quad, prefix: () => {} });
  for await (const chunk of document.chunks(CHUNK_BYTES)) await parser.write(chunk);
  await parser.end();
}
