/** The documents in the body of an upload. The loader unpacks them, labelled or not. */
import { on } from 'node:events';
import { Readable, pipeline } from 'node:stream';
import type { Busboy, FieldInfo, FileInfo } from 'busboy';
import { INPUT_FORMATS, formatOfMediaType, type InputFormat } from '../../formats/formats.js';
import type { Sources } from '../../formats/read/open-documents.js';
import { QuadcubeError, messageOf } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { loadPackage } from '../packages.js';
import { HttpError } from '../problem.js';
import { bodyChunks, isGzipped, mediaTypeOf, tooLarge, type Limit } from './body.js';
import { namedFormat } from './negotiate.js';

/** What clients call a body that they know nothing of. Its name or content then tells the syntax. */
const VAGUE = [
  '',
  'text/plain',
  'application/octet-stream',
  'application/gzip',
  'application/x-gzip',
  'application/x-bzip2',
  'application/x-bzip',
  'application/x-xz',
  'application/zstd',
  'application/zip',
  'application/x-zip-compressed',
  // Windows calls every CSV file so.
  'application/vnd.ms-excel',
];

/** The file names that `FormData` and curl give to what is no file. */
const NO_FILE = ['blob', '-'];

/** One part of a form. Its `name` is its file's, or else its field's. */
export interface Part {
  field: string;
  name: string;
  mediaType: string;
  format?: InputFormat;
  content: AsyncIterable<Uint8Array>;
}

/** What the URL says of an upload: the name of its table, and its syntax. */
function describedBy(exchange: Exchange): { name?: string; format?: InputFormat } {
  return { name: exchange.parameters.one('table'), format: namedFormat(exchange, INPUT_FORMATS) };
}

export function uploadedDocuments(
  exchange: Exchange,
  limit: Limit,
  { name, format: given } = describedBy(exchange),
): Sources {
  const { request } = exchange;
  const mediaType = mediaTypeOf(request);
  const gzipped = isGzipped(request);
  if (mediaType === 'multipart/form-data') {
    if (name !== undefined)
      throw new HttpError(
        400,
        'In a form, each table has the name of its file, so leave out "table".',
      );
    if (gzipped) throw new HttpError(415, 'Compress the files of a form, not the form itself.');
    return documentsOfForm(exchange, limit, given);
  }
  const format = given ?? formatOf(mediaType);
  if (!format && !VAGUE.includes(mediaType)) {
    const others = Object.values(INPUT_FORMATS)
      .slice(1)
      .filter(({ extensions }) => extensions.length > 0)
      .map(({ mediaType }) => mediaType);
    const advice = `Add the header "Content-Type: text/turtle", or ${others.join(', ')}.`;
    throw new HttpError(415, `${mediaType} is no format of RDF or of tables. ${advice}`);
  }
  const size = Number(request.headers['content-length']) || undefined;
  return { name: name ?? 'the body', format, size, content: bodyChunks(exchange, limit) };
}

/** Each part comes when the one before it has been read. */
async function* documentsOfForm(
  exchange: Exchange,
  limit: Limit,
  given?: InputFormat,
): AsyncGenerator<Part> {
  const { maxBodySize } = exchange.service.settings;
  const form = formParser(exchange);
  const announce = (field: string, name: string, content: Part['content'], mediaType: string) =>
    form.emit('document', {
      field,
      name,
      content,
      mediaType,
      format: given ?? formatOf(mediaType),
    } satisfies Part);
  form.on('file', (field: string, file: Readable, { filename, mimeType }: FileInfo) => {
    // Its reader learns of a failure from the stream, but may not have begun yet.
    file.on('error', () => {});
    announce(
      field,
      !filename || NO_FILE.includes(filename) ? field : filename,
      explained(file),
      mimeType,
    );
  });
  form.on('field', (field: string, text: string, { mimeType, valueTruncated }: FieldInfo) => {
    if (valueTruncated) form.destroy(tooLarge(maxBodySize, 'maxBodySize'));
    else announce(field, field, Readable.from([Buffer.from(text)]), mimeType);
  });
  const documents = on(form, 'document', { close: ['close'] });
  pipeline(Readable.from(bodyChunks(exchange, limit)), form, () => {});

  let count = 0;
  try {
    for await (const [document] of explained(documents)) {
      count++;
      yield document as Part;
    }
  } finally {
    form.destroy();
  }
  if (count === 0) throw new HttpError(400, 'The form holds no file.');
}

function formParser({ request: { headers }, service }: Exchange): Busboy {
  const limits = { fieldSize: service.settings.maxBodySize };
  try {
    return loadPackage('busboy')({ headers, limits, defParamCharset: 'utf8' });
  } catch (error) {
    throw malformed(error);
  }
}

async function* explained<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    throw error instanceof QuadcubeError || error instanceof HttpError ? error : malformed(error);
  }
}

function malformed(error: unknown): QuadcubeError {
  return new QuadcubeError('syntax', `The form is malformed: ${messageOf(error)}.`);
}

function formatOf(mediaType: string): InputFormat | undefined {
  return VAGUE.includes(mediaType) ? undefined : formatOfMediaType(INPUT_FORMATS, mediaType);
}
