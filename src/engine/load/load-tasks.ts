/** A worker's side of a load: it reads documents into fragments. */
import { createParser } from '../../formats/read/create-parser.js';
import { readLines } from '../../formats/read/lines/read-lines.js';
import type { LoadContext, ReadOptions } from '../../formats/read/read-options.js';
import { noRepairs, noteRepair, noteWarning, type Repairs } from '../../formats/read/repairs.js';
import { bufferOf } from '../../formats/read/text/utf8.js';
import type { PieceOptions } from '../../formats/read/turtle/read-piece.js';
import type { Table } from '../../formats/tables/table.js';
import { Quads } from '../../sparql/update/quads.js';
import { FragmentBuilder, type Fragment } from '../../store/change/fragment.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { TermTable, type TermTableData } from '../../store/dictionary/term-table.js';
import { Workspace } from '../../runtime/memory/work-memory.js';
import { beginSession, endSession, sessionState } from '../pool/worker/sessions.js';
import { contextLoader, type ContextSources } from './contexts.js';
import { tableRowTasks } from './tables/table-row-tasks.js';

/** The bytes of input per distinct term and per quad, for sizing buffers. Most dumps have more, and so fit. */
const [BYTES_PER_TERM, BYTES_PER_QUAD] = [200, 64];
const QUADS_PER_FRAGMENT = 1 << 17;
const QUADS = new Workspace();

export interface ChunkToRead<Options> {
  chunk: Uint8Array;
  options: Options;
  /** Whether to put the terms in shared memory. */
  shared: boolean;
  /** A table whose memory the terms take over. */
  spare?: TermTableData;
}

interface Parsing {
  parser: Awaited<ReturnType<typeof createParser>>;
  /** What has been read since this was last called, unless it is too little and not the `last`. */
  take(last: boolean): Fragment | undefined;
  prefixes: Record<string, string>;
  /** Since the last chunk. */
  repairs: Repairs;
}

export interface DocumentToParse {
  session: number;
  options: ReadOptions;
  load: ContextSources & { id: string };
}

/** The documents of one load mostly name the same contexts. */
let lastLoad: { id: string; loadContext: LoadContext } | undefined;

async function startParsing({ options, load }: DocumentToParse): Promise<Parsing> {
  if (lastLoad?.id !== load.id) lastLoad = { id: load.id, loadContext: contextLoader(load) };
  let builder = new FragmentBuilder(new Dictionary());
  const prefixes = Object.create(null) as Record<string, string>;
  const repairs = noRepairs();
  // The last subject and its id, since the next quad mostly has the same.
  let [known, knownId] = ['', 0];
  // Predicates are few, and finding a string here costs less than encoding it for the dictionary.
  const predicateIds = new Map<string, number>();
  const parser = await createParser(options, {
    quad(subject, predicate, object, graph) {
      const { dictionary: terms, added } = builder;
      const graphId = graph === undefined ? DEFAULT_GRAPH : terms.intern(graph);
      if (subject !== known) [known, knownId] = [subject, terms.intern(subject)];
      let predicateId = predicateIds.get(predicate);
      if (!predicateId) predicateIds.set(predicate, (predicateId = terms.intern(predicate)));
      added.push(knownId, predicateId, terms.intern(object), graphId);
    },
    prefix(name, iri) {
      prefixes[name] = iri;
    },
    repaired: (iri) => noteRepair(repairs, iri),
    warn: (warning) => noteWarning(repairs, warning),
    loadContext: lastLoad.loadContext,
  });
  const take = (last: boolean) => {
    if (!last && builder.added.size < QUADS_PER_FRAGMENT) return undefined;
    const fragment = builder.finish();
    builder = new FragmentBuilder(new Dictionary());
    known = '';
    predicateIds.clear();
    return fragment;
  };
  return { parser, take, prefixes, repairs };
}

function builderFor({ chunk, shared, spare }: ChunkToRead<ReadOptions>): FragmentBuilder {
  const terms = spare
    ? TermTable.reuse(spare)
    : TermTable.create(1, {
        shared,
        terms: chunk.length / BYTES_PER_TERM,
        bytes: 1024 + (chunk.length >>> 1),
      });
  const room = QUADS.take(4 * Math.ceil(chunk.length / BYTES_PER_QUAD));
  return new FragmentBuilder(new Dictionary([], terms), room);
}

export const loadTasks = {
  ...tableRowTasks,

  /** One chunk of a line format, independent of all others. */
  readLines(task: ChunkToRead<ReadOptions>) {
    const builder = builderFor(task);
    const read = readLines(bufferOf(task.chunk), builder, task.options);
    return { ...read, fragment: builder.finish() };
  },

  /** One piece of Turtle or TriG, in the context that its options give. */
  async readPiece(task: ChunkToRead<PieceOptions>) {
    const { readPiece } = await import('../../formats/read/turtle/read-piece.js');
    const builder = builderFor(task);
    const read = readPiece(bufferOf(task.chunk), builder, task.options);
    return { ...read, fragment: builder.finish() };
  },

  /** A table of edges or of nodes. */
  async readList({ table, options }: { table: Table; options: ReadOptions }) {
    const { addList } = await import('../../formats/property-graph/edge-list.js');
    const builder = new FragmentBuilder(new Dictionary());
    addList(table, options, builder);
    return { fragment: builder.finish() };
  },

  /** One fragment for several that readers made. */
  mergeFragments(fragments: Fragment[]) {
    const builder = new FragmentBuilder(new Dictionary());
    const quads = new Quads();
    for (const fragment of fragments) quads.appendFragment(fragment, builder.dictionary);
    const [subjects, predicates, objects, graphs] = quads.columns.map((list) => list.view());
    subjects.forEach((subject, i) =>
      builder.added.push(subject, predicates[i], objects[i], graphs[i]),
    );
    return builder.finish();
  },

  async beginParsing(document: DocumentToParse) {
    beginSession(document.session, await startParsing(document));
  },

  /** Begins another document that belongs with the session's last. */
  async continueParsing({ session, options }: DocumentToParse) {
    await sessionState<Parsing>(session).parser.next!(options.name);
  },

  /** The next chunk of any other format; none at the end of the document. */
  async parse({ session, chunk }: { session: number; chunk?: Uint8Array }) {
    const parsing = sessionState<Parsing>(session);
    if (!chunk) endSession(session);
    await (chunk ? parsing.parser.write(chunk) : parsing.parser.end());
    const fragment = parsing.take(!chunk);
    const repairs = { ...parsing.repairs };
    Object.assign(parsing.repairs, noRepairs());
    return { fragment, prefixes: chunk ? {} : parsing.prefixes, repairs };
  },
};
