import { randomUUID } from 'node:crypto';
import { isLineFormat, isTableFormat } from '../../formats/formats.js';
import {
  areArriving,
  arrivingDocuments,
  listDocuments,
  openEach,
  type DocumentFile,
  type OpenDocument,
  type OpenOptions,
  type Sources,
} from '../../formats/read/open-documents.js';
import type { LinesRead } from '../../formats/read/lines/read-lines.js';
import type { Problem, ReadOptions } from '../../formats/read/read-options.js';
import {
  MOST_REPAIRS_SHOWN,
  noteWarning,
  slipsIn,
  type Repairs,
} from '../../formats/read/repairs.js';
import { lastLikelyEnd } from '../../formats/read/turtle/cuts.js';
import { PieceSequence } from '../../formats/read/turtle/piece-sequence.js';
import { thresholds } from '../../runtime/thresholds.js';
import { syntaxError } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Fragment } from '../../store/change/fragment.js';
import type { TermTableData } from '../../store/dictionary/term-table.js';
import type { Engine } from '../engine.js';
import type { FragmentQueue } from '../write/fragment-queue.js';
import type { LoadOptions } from './load-options.js';
import type { TaskOutput } from '../pool/messages.js';
import { Session } from '../pool/session.js';

const MOST_PROBLEMS = 10;
const [LEAST_CHUNK, USUAL_CHUNK, LARGEST_CHUNK] = [1 << 20, 1 << 22, 1 << 24];
const PARSER_CHUNK = 1 << 19;

/**
 * Whether a chunk's terms are worth putting in shared memory and recycling, rather than copying
 * between threads.
 */
const isLarge = (chunk: Uint8Array) => chunk.length > LEAST_CHUNK / 2;

/** Takes the plain tables among the documents, which are read after all others. */
export interface TableSink extends Pick<OpenOptions, 'isTable' | 'passedOver'> {
  /** `progress` is for how many more of the file's bytes have been read. */
  add(file: DocumentFile, document: OpenDocument, progress: (bytes: number) => void): Promise<void>;
}

/** Has the workers turn documents into fragments: line formats, Turtle and TriG in parallel chunks, others in order. */
export class DocumentReader {
  readonly prefixes: Record<string, string> = {};
  readonly problems: (Problem & { document: string })[] = [];
  skipped = 0;
  readonly repairs: { document: string; iri: string }[] = [];
  repaired = 0;
  readonly warnings: Warning[] = [];
  private readonly id = randomUUID();
  /** The name of the document that was opened last. */
  private current = '';
  /** The CSV files make one property graph, so one parser takes them all. It ends with the load. */
  private graphFiles: Session | undefined;
  private readonly spare: SharedArrayBuffer[] = [];
  private readonly spareTerms: TermTableData[] = [];

  /** `documents` counts those that the dataset has read, and goes on counting. */
  constructor(
    private readonly engine: Pick<Engine, 'pool' | 'settings'>,
    private readonly fragments: FragmentQueue,
    private readonly options: LoadOptions,
    public documents: number,
    private readonly tables?: TableSink,
  ) {}

  async read(sources: Sources, graph: Term | undefined): Promise<void> {
    try {
      await this.readEach(sources, graph);
      if (this.graphFiles) await this.feed(this.graphFiles);
      this.graphFiles = undefined;
    } catch (error) {
      this.graphFiles?.abandon();
      throw error;
    }
    await this.fragments.drain();
  }

  /** For a fragment whose terms nobody will read again: another chunk may use their memory. */
  recycle({ terms }: Fragment): void {
    if (terms.slots.buffer instanceof SharedArrayBuffer) this.spareTerms.push(terms);
  }

  /** Leaves the memory that was kept for more chunks to the next collection. */
  release(): void {
    this.spare.length = this.spareTerms.length = 0;
  }

  private async readEach(sources: Sources, graph: Term | undefined): Promise<void> {
    const { format, address, base = address, lenient = false, rawCsv, onProgress } = this.options;
    const { limits } = this.engine.settings;
    const { isTable, passedOver } = this.tables ?? {};
    const warn = (warning: Warning) => noteWarning(this, warning);
    const opening = { format, base, limits, isTable, passedOver, warn };
    const files = areArriving(sources)
      ? arrivingDocuments(sources, opening)
      : await listDocuments([sources].flat(), opening);
    const sized = Array.isArray(files) && files.every(({ size }) => size !== undefined);
    const totalBytes = sized ? files.reduce((sum, { size = 0 }) => sum + size, 0) : undefined;

    let bytes = 0;
    for await (const [file, document] of openEach(files)) {
      if (this.tables && isTableFormat(document.format)) {
        await this.tables.add(file, document, (more) => {
          bytes += more;
          onProgress?.({ bytes, totalBytes });
        });
        continue;
      }
      this.current = file.name;
      const labelPrefix = `d${++this.documents}_`;
      const options = {
        name: file.name,
        format: document.format,
        base: document.base,
        graph,
        labelPrefix,
        lenient,
        rawCsv,
        limits,
      };
      const progress = () => onProgress?.({ bytes: bytes + document.bytesRead, totalBytes });
      if (isLineFormat(document.format))
        await this.readLines(
          document.chunks(this.chunkSize(file.size), this.spare),
          options,
          progress,
        );
      else if (document.format === 'turtle' || document.format === 'trig')
        await this.readTurtle(document, file.size, options, progress);
      else if (document.format === 'edge-list') await this.readList(document, options, progress);
      else await this.parse(document, options, progress);
      bytes += document.bytesRead;
    }
  }

  /** Small enough to keep every worker busy to the end, large enough that fragments are few. */
  private chunkSize(bytes: number | undefined): number {
    if (bytes === undefined) return USUAL_CHUNK;
    return Math.min(
      LARGEST_CHUNK,
      Math.max(LEAST_CHUNK, Math.ceil(bytes / (16 * this.engine.pool.size))),
    );
  }

  private async readLines(
    chunks: AsyncIterable<Uint8Array>,
    options: ReadOptions,
    progress: () => void,
  ): Promise<void> {
    const { signal } = this.options;
    let linesBefore = 0;
    for await (const chunk of chunks) {
      const spare = isLarge(chunk) ? this.spareTerms.pop() : undefined;
      await this.fragments.add(
        this.engine.pool.run(
          'readLines',
          { chunk, options, shared: isLarge(chunk), spare },
          { signal },
        ),
        (read) => {
          this.noteProblems(read, linesBefore, options);
          this.noteRepairs(read.repairs, options.name);
          linesBefore += read.lines;
          if (chunk.buffer instanceof SharedArrayBuffer) this.spare.push(chunk.buffer);
          return read.fragment;
        },
      );
      progress();
    }
  }

  private async readTurtle(
    document: OpenDocument,
    bytes: number | undefined,
    options: ReadOptions,
    progress: () => void,
  ): Promise<void> {
    const { pool } = this.engine;
    const { signal } = this.options;
    // The labels of anonymous nodes depend on the cuts, which so must not depend on the workers.
    const least = thresholds.turtleChunkBytes;
    const size = Math.min(4 * least, Math.max(least, Math.ceil((bytes ?? Infinity) / 32)));
    const pieces = new PieceSequence<TaskOutput<'readPiece'>>(
      {
        ahead: pool.size + 1,
        read: (chunk, options) => {
          const shared = isLarge(chunk);
          const spare = shared ? this.spareTerms.pop() : undefined;
          return pool.run('readPiece', { chunk, options, shared, spare }, { signal });
        },
        accept: async (read, free) => {
          for (const [name, namespace] of read.declared) this.prefixes[name] = namespace;
          this.noteRepairs(read.repairs, options.name);
          if (free?.buffer instanceof SharedArrayBuffer) this.spare.push(free.buffer);
          if (read.fragment.added.columns[0].length > 0)
            await this.fragments.add(Promise.resolve(read), ({ fragment }) => fragment);
          progress();
        },
        parse: (chunks, options) => this.parse(document, options, progress, chunks),
      },
      options,
    );
    await pieces.read(document.chunks(size, this.spare, lastLikelyEnd));
  }

  private noteProblems(
    { skipped, problems }: LinesRead,
    linesBefore: number,
    { name, lenient }: ReadOptions,
  ): void {
    this.skipped += skipped;
    for (const { line, column, message } of problems) {
      const place = { line: linesBefore + line, column };
      if (!lenient) throw syntaxError(message, name, place);
      if (this.problems.length < MOST_PROBLEMS)
        this.problems.push({ document: name, ...place, message });
    }
  }

  private noteRepairs({ count, first, warnings }: Repairs, document = this.current): void {
    this.repaired += count + slipsIn(warnings);
    for (const warning of warnings) noteWarning(this, warning);
    for (const iri of first) {
      const isNew = !this.repairs.some((shown) => shown.iri === iri);
      if (isNew && this.repairs.length < MOST_REPAIRS_SHOWN) this.repairs.push({ document, iri });
    }
  }

  private async readList(
    document: OpenDocument,
    options: ReadOptions,
    progress: () => void,
  ): Promise<void> {
    const { signal } = this.options;
    const { readList } = await import('./read-list.js');
    const table = await readList(this.engine, options.name, document, signal);
    for (const warning of table.warnings) noteWarning(this, warning);
    progress();
    const read = this.engine.pool.run('readList', { table, options }, { signal });
    await this.fragments.add(read, ({ fragment }) => fragment);
  }

  private async parse(
    document: OpenDocument,
    options: ReadOptions,
    progress: () => void,
    chunks = document.chunks(PARSER_CHUNK),
  ): Promise<void> {
    const isGraphFile = document.format === 'neo4j';
    const session =
      (isGraphFile && this.graphFiles) || new Session(this.engine.pool, this.options.signal);
    try {
      const task = session === this.graphFiles ? 'continueParsing' : 'beginParsing';
      const { contexts, remote } = this.engine.settings;
      const load = { id: this.id, contexts, remote };
      await session.run(task, { session: session.id, options, load });
      for await (const chunk of chunks) {
        await this.feed(session, chunk);
        progress();
      }
      if (isGraphFile) this.graphFiles = session;
      else await this.feed(session);
      progress();
    } catch (error) {
      session.abandon();
      await document.close();
      throw error;
    }
  }

  /** Without a chunk, it ends the session. */
  private async feed(session: Session, chunk?: Uint8Array): Promise<void> {
    const transfer = chunk && [chunk.buffer as ArrayBuffer];
    const parsed = await session.run('parse', { session: session.id, chunk }, { transfer });
    Object.assign(this.prefixes, parsed.prefixes);
    this.noteRepairs(parsed.repairs);
    await this.fragments.add(Promise.resolve(parsed), ({ fragment }) => fragment);
  }
}
