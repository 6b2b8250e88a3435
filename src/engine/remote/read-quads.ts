import { randomBytes } from 'node:crypto';
import { formatOfMediaType, RDF_FORMATS } from '../../formats/formats.js';
import { createParser, type QuadSink } from '../../formats/read/create-parser.js';
import type { ReadLimits } from '../../formats/read/limits.js';
import { listDocuments, openEach } from '../../formats/read/open-documents.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { whyCut } from './cut-response.js';

const CHUNK_BYTES = 1 << 20;

export const ACCEPT_RDF = `${Object.values(RDF_FORMATS)
  .map(({ mediaType }) => mediaType)
  .join(', ')}, */*;q=0.1`;

export type TakeQuad = QuadSink['quad'];

export interface Reading extends Pick<QuadSink, 'warn' | 'loadContext'> {
  name: string;
  base: string;
  limits: Partial<ReadLimits>;
}

/** Throws unless the response is a success, and whole. */
export async function sourceOf(response: Response, name: string) {
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    throw new QuadcubeError('remote', `<${name}> answered with status ${response.status}.`);
  }
  const reason = whyCut(response);
  if (reason) {
    await response.body.cancel();
    throw new QuadcubeError('remote', `The response of <${name}> is cut: ${reason}.`);
  }
  // Servers label whatever they do not know as plain text, so then the name and content decide.
  const contentType = response.headers.get('content-type') ?? '';
  const stated = contentType.startsWith('text/plain')
    ? undefined
    : formatOfMediaType(RDF_FORMATS, contentType);
  return { name, format: stated, content: response.body as AsyncIterable<Uint8Array> };
}

/** Reads a response that should be an RDF document. Throws unless it is one, and whole. */
export async function readQuads(
  response: Response,
  { name, base, limits, warn, loadContext }: Reading,
  quad: TakeQuad,
): Promise<void> {
  const source = await sourceOf(response, name);
  for await (const [file, document] of openEach(await listDocuments([source], { limits, warn }))) {
    const { format } = document;
    const labelPrefix = `l${randomBytes(8).toString('hex')}_`;
    const options = { name: file.name, format, base, labelPrefix, lenient: false, limits };
    try {
      const parser = await createParser(options, { quad, prefix: () => {}, warn, loadContext });
      for await (const chunk of document.chunks(CHUNK_BYTES)) await parser.write(chunk);
      await parser.end();
    } finally {
      await document.close();
    }
  }
}
