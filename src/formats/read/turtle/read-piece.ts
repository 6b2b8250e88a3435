import { isUtf8 } from 'node:buffer';
import type { Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Place } from '../../../runtime/errors.js';
import type { FragmentBuilder } from '../../../store/change/fragment.js';
import { Byte } from '../../byte-classes.js';
import { DocumentTerms } from '../document-terms.js';
import { sinkOf } from '../lines/read-lines.js';
import type { ReadOptions } from '../read-options.js';
import { noRepairs, noteRepair, noteWarning, type Repairs } from '../repairs.js';
import { TextCursor } from '../text/text-cursor.js';
import type { Resumption } from './resumption.js';
import { StatementScanner } from './scan/statement-scanner.js';
import { StatementParser } from './statement-parser.js';

/** Of the whole statements at the start of a piece. What follows them has left no trace. */
export interface PieceRead {
  bytes: number;
  /** Counted from the start of the piece. */
  end: Required<Place>;
  declared: Map<string, string>;
  base: string;
  graph: Term | undefined;
  anonymous: number;
  expanded: number;
  repairs: Repairs;
  /** How many times each of the two paths was taken. */
  scanned: number;
  handedOver: number;
}

export type PieceOptions = ReadOptions & { resume: Resumption };

/**
 * Reads Turtle or TriG from a point between statements, up to the first statement that is unfinished,
 * faulty or over a limit. It reports no fault: that is for a parser that has the rest of the document.
 */
export function readPiece(
  bytes: Buffer,
  builder: FragmentBuilder,
  options: PieceOptions,
): PieceRead {
  const { context, anonymous } = options.resume;
  const read: PieceRead = {
    bytes: 0,
    end: { line: 1, column: 1 },
    declared: new Map(),
    base: context.base,
    graph: context.graph,
    anonymous: anonymous.count,
    expanded: 0,
    repairs: noRepairs(),
    scanned: 0,
    handedOver: 0,
  };
  if (!isUtf8(bytes)) return read;
  new PieceReader(bytes, builder, options, read).readStatements();
  read.end = endOf(bytes.subarray(0, read.bytes));
  return read;
}

class PieceReader {
  private readonly terms: DocumentTerms;
  private readonly scanner: StatementScanner;
  private parser: StatementParser | undefined;
  /** What the parser has found, which counts only once its statements are whole. */
  private readonly prefixes: [string, string][] = [];
  private readonly repaired: string[] = [];
  private readonly found = { warnings: [] as Warning[] };

  constructor(
    private readonly bytes: Buffer,
    private readonly builder: FragmentBuilder,
    private readonly options: PieceOptions,
    private readonly read: PieceRead,
  ) {
    this.terms = new DocumentTerms(options, {
      ...sinkOf(builder, read.repairs),
      prefix: (name, namespace) => this.prefixes.push([name, namespace]),
      repaired: (iri) => this.repaired.push(iri),
      warn: (warning) => noteWarning(this.found, warning),
    });
    this.terms.limits.documentLength = bytes.length;
    this.scanner = new StatementScanner(bytes, builder, this.terms, options.resume.context);
  }

  readStatements(): void {
    const { bytes, scanner, terms, read } = this;
    const { added } = this.builder;
    while (scanner.hasMore()) {
      const { size } = added;
      const start = (read.bytes = scanner.at);
      if (scanner.statement()) read.scanned++;
      else {
        added.size = size;
        terms.anonymous = read.anonymous;
        scanner.expanded = read.expanded;
        const isUnfinished = scanner.at >= bytes.length;
        if (isUnfinished || !this.handOver(start)) {
          added.size = size;
          return;
        }
      }
      read.bytes = scanner.at;
      read.graph = scanner.graph;
      read.anonymous = terms.anonymous;
      read.expanded = scanner.expanded;
    }
    read.bytes = scanner.at;
  }

  private handOver(start: number): boolean {
    const { scanner, read } = this;
    const { limits } = this.terms;
    const parser = (this.parser ??= new StatementParser(this.terms, this.options.resume.context));
    limits.expandedLength = scanner.expanded;
    const end = parser.parse(this.bytes, start, read.graph);
    scanner.expanded = limits.expandedLength;
    if (end === undefined || scanner.isOverExpanded) return false;

    read.handedOver++;
    scanner.at = end;
    if (parser.n3.graph !== scanner.graph) scanner.enter(parser.n3.graph);
    if (parser.n3.base !== read.base) scanner.setBase((read.base = parser.n3.base));
    for (const [name, namespace] of this.prefixes.splice(0)) {
      read.declared.set(name, namespace);
      scanner.declare(name, namespace);
    }
    for (const iri of this.repaired.splice(0)) noteRepair(read.repairs, iri);
    for (const warning of this.found.warnings.splice(0)) {
      noteWarning(read.repairs, warning);
      scanner.trustsKnownIris = false;
    }
    return true;
  }
}

function endOf(bytes: Buffer): Required<Place> {
  let [line, lineStart] = [1, 0];
  for (let at; (at = bytes.indexOf(Byte.LineFeed, lineStart)) >= 0; lineStart = at + 1) line++;
  for (let at = -1; (at = bytes.indexOf(Byte.Return, at + 1)) >= 0;) {
    if (bytes[at + 1] === Byte.LineFeed) continue;
    line++;
    lineStart = Math.max(lineStart, at + 1);
  }
  return { line, column: new TextCursor().pass(bytes.toString('utf8', lineStart)).place.column };
}
