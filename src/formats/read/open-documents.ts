/** The main thread's part of reading: from what the user names to chunks of UTF-8 in a known syntax. */
import { dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { QuadcubeError } from '../../runtime/errors.js';
import { isAbsoluteIri } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import { INPUT_FORMATS, isLineFormat, type InputFormat } from '../formats.js';
import { isZip } from './compression/compression.js';
import { chunksOf } from './lines/chunks.js';
import { detectFormat, refineFormat, refuseStandIn, tableFormat } from './detect-format.js';
import { emptyFolder, filesAt } from './folders.js';
import { Limits, type ReadLimits } from './limits.js';
import {
  openBytes,
  openText,
  originOfPath,
  textOf,
  type Content,
  type OpenText,
  type Origin,
} from './text/open-text.js';

/** A string is the path of a file or a folder, or `-` for standard input. */
export type Source =
  string | { name?: string; format?: InputFormat; size?: number; content: Content };

/** Documents that arrive one after another, as in a form: each is read before the next is asked for. */
export type ArrivingSources = AsyncIterable<Exclude<Source, string>>;

export type Sources = Source | Source[] | ArrivingSources;

export interface OpenOptions {
  /** For the documents that do not state their own. Without it, name and content decide. */
  format?: InputFormat;
  base?: string;
  limits?: Partial<ReadLimits>;
  /** Takes the paths of the plain tables in folders. */
  passedOver?: string[];
  /** Told of the entries that are passed over in a ZIP archive. */
  warn?: (warning: Warning) => void;
  /** Whether a document is known to be a plain table, whatever it looks like. */
  isTable?: (file: Pick<DocumentFile, 'name' | 'path'>) => boolean;
}

export interface DocumentFile {
  name: string;
  /** In bytes, as it is stored. */
  size?: number;
  /** Of a file on this machine. */
  path?: string;
  /** Whether it can be opened only once. */
  isStream: boolean;
  /** For a file that is known to be no ZIP archive. */
  open(): Promise<OpenDocument>;
}

export interface ListedFile extends DocumentFile {
  /** The file itself, or the entries of a ZIP archive. Each is read before the next is asked for. */
  documents(): AsyncIterable<[DocumentFile, OpenDocument]>;
}

export interface OpenDocument {
  format: InputFormat;
  /** The option, or else the URL of the file. */
  base?: string;
  /** How its text starts. */
  head: string;
  /** How much of `size` has been read. */
  readonly bytesRead: number;
  /**
   * UTF-8 in chunks of about `size` bytes, which may be transferred. Those of a line format hold
   * whole lines. However the iteration ends, it closes the document. With `spare`, large chunks are
   * shared instead, and their buffers can be put there to be used again: fresh memory costs as much as reading the file.
   * `cut` says where a chunk should end.
   */
  chunks(
    size: number,
    spare?: SharedArrayBuffer[],
    cut?: (bytes: Buffer) => number,
  ): AsyncIterable<Uint8Array>;
  /** For a document whose chunks are not wanted after all. */
  close(): Promise<void>;
}

/** Finds all documents before any is opened, so that a mistyped name fails at once. */
export async function listDocuments(
  sources: Source[],
  options: OpenOptions = {},
): Promise<ListedFile[]> {
  checkBase(options.base);
  checkFormat(options.format);
  const documents: ListedFile[] = [];
  const add = (origin: Origin, size?: number, format = options.format) => {
    const file: ListedFile = {
      name: origin.name,
      size,
      ...('path' in origin
        ? { path: origin.path, isStream: size === undefined }
        : { isStream: sizeOf(origin.content) === undefined }),
      open: () => open(origin, { ...options, format }),
      documents: () => documentsIn(file, origin, { ...options, format }),
    };
    documents.push(file);
  };
  const passedOver = options.passedOver ?? [];
  let folder: string | undefined;
  for (const source of sources) {
    if (typeof source !== 'string') {
      const { name = 'the data', content, size = sizeOf(content), format } = source;
      checkFormat(format);
      add({ name, content }, size, format);
    } else if (source === '-') add(originOfPath(source));
    else {
      const files = await filesAt(source, passedOver);
      if (files.length === 0) folder ??= source;
      for (const { path, size } of files) add({ name: path, path }, size);
    }
  }
  if (folder !== undefined && documents.length === 0) throw emptyFolder(folder, passedOver);
  return documents;
}

export function checkBase(base: string | undefined): void {
  if (base === undefined || isAbsoluteIri(base)) return;
  throw new QuadcubeError(
    'invalid',
    `The base ${JSON.stringify(base)} is not a valid absolute IRI.`,
  );
}

function checkFormat(format: InputFormat | undefined): void {
  if (!format || Object.hasOwn(INPUT_FORMATS, format)) return;
  const known = Object.keys(INPUT_FORMATS).join(', ');
  throw new QuadcubeError('invalid', `The format ${JSON.stringify(format)} is none of ${known}.`);
}

export function areArriving(sources: Sources): sources is ArrivingSources {
  return typeof sources === 'object' && Symbol.asyncIterator in sources;
}

export async function* arrivingDocuments(
  sources: ArrivingSources,
  options: OpenOptions,
): AsyncGenerator<ListedFile> {
  for await (const source of sources) yield* await listDocuments([source], options);
}

export async function* openEach(
  files: Iterable<ListedFile> | AsyncIterable<ListedFile>,
): AsyncGenerator<[DocumentFile, OpenDocument]> {
  for await (const file of files) yield* file.documents();
}

function sizeOf(content: Content): number | undefined {
  if (typeof content === 'string') return Buffer.byteLength(content);
  return content instanceof Uint8Array ? content.length : undefined;
}

async function open(origin: Origin, options: OpenOptions): Promise<OpenDocument> {
  const limits = new Limits(origin.name, options.limits);
  return documentOf(await openText(origin, limits), origin, limits, options);
}

async function* documentsIn(
  file: DocumentFile,
  origin: Origin,
  options: OpenOptions,
): AsyncGenerator<[DocumentFile, OpenDocument]> {
  const { name, path } = file;
  const limits = new Limits(name, options.limits);
  const opened = await openBytes(origin, limits);
  if (!isZip(opened.bytes.head, name)) {
    yield [file, await documentOf(await textOf(opened, name), origin, limits, options)];
    return;
  }

  const { entriesOf } = await import('./compression/zip-members.js');
  for await (const entry of entriesOf(file, opened, limits, options)) {
    const format = options.format ?? entry.format;
    const document = await documentOf(entry.text, entry.file, entry.limits, { ...options, format });
    if (path !== undefined)
      document.base = options.base ?? baseOf(join(path, entry.path), document.format);
    yield [{ ...entry.file, isStream: true, open: () => Promise.resolve(document) }, document];
  }
}

async function documentOf(
  opened: OpenText,
  origin: Pick<DocumentFile, 'name' | 'path'>,
  limits: Limits,
  options: OpenOptions,
): Promise<OpenDocument> {
  const { text } = opened;
  const head = text.head.toString();
  try {
    refuseStandIn(head, origin.name);
  } catch (error) {
    await text.close();
    throw error;
  }
  const detect = () => detectFormat(head, text.isWhole, origin.name);
  const format = options.isTable?.(origin)
    ? tableFormat([options.format, detect()], origin.name)
    : refineFormat(options.format ?? detect(), head);
  return {
    format,
    head,
    base: options.base ?? (origin.path === undefined ? undefined : baseOf(origin.path, format)),
    get bytesRead() {
      return opened.bytesRead;
    },
    chunks(size, spare, cut) {
      const needed = text.isWhole ? Math.min(size, text.head.length + 1) : size;
      return chunksOf(text, needed, isLineFormat(format), limits, spare, cut);
    },
    close: () => text.close(),
  };
}

/** The default base of a file: its URL. Files of nodes and of edges must agree, so theirs is their folder's. */
function baseOf(path: string, format: InputFormat): string {
  const url = pathToFileURL(
    format === 'neo4j' || format === 'edge-list' ? dirname(path) + sep : path,
  );
  // A URL may hold two characters that an IRI may not.
  return url.href.replace(/[|^]/g, encodeURIComponent);
}
