/** One file of nodes or of edges, as Neo4j's importer takes it or as a spreadsheet saves it. */
import { finished } from 'node:stream/promises';
import { CsvError, parse, type Options, type Parser } from 'csv-parse';
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import { isAboutTerm, type TextParser } from '../read/document-terms.js';
import type { Limits } from '../read/limits.js';
import { readHeader, refuseUnnamed, type Header } from './csv-header.js';
import { findHeader, likelyHeaderLine } from './find-header.js';
import { unguard } from './formula-guard.js';
import { Element, type GraphBuilder } from './graph-builder.js';

/** This much of the text is gathered before the header is looked for. */
const HEAD_LENGTH = 1 << 20;
const NO_HEADER =
  'there is no id column. A file of nodes needs :ID in its header, and one of edges :START_ID and :END_ID';
const QUOTE_PROBLEMS: Partial<Record<CsvError['code'], string>> = {
  CSV_QUOTE_NOT_CLOSED: 'a quote in this row is never closed',
  CSV_INVALID_CLOSING_QUOTE:
    'text follows a closing quote. Within quotes, a quote is written twice',
  INVALID_OPENING_QUOTE:
    'a quote stands inside a cell. Put quotes round the cell, and write that one twice',
};

/** An empty cell is undefined. */
type Row = (string | undefined)[];

export class CsvReader implements TextParser {
  private head = '';
  private parser: Parser | undefined;
  private header: (Header & { fields: Row }) | undefined;
  /** Where the row that is being read starts. The parser's own count takes a quoted CRLF for two lines. */
  private line = 1;

  /** If `raw`, cells have no guard against formulas, and `""` is the empty string. */
  constructor(
    private readonly name: string,
    private readonly graph: GraphBuilder,
    private readonly limits: Limits,
    private readonly raw: boolean,
  ) {}

  write(text: string): void {
    if (this.parser) this.parser.write(text);
    else if ((this.head += text).length >= HEAD_LENGTH) this.begin();
    if (this.parser?.errored) throw this.placed(this.parser.errored);
  }

  async end(): Promise<void> {
    const parser = this.parser ?? this.begin();
    await finished(parser.end().resume()).catch((error: unknown) => {
      throw this.placed(error);
    });
  }

  private begin(): Parser {
    const place = findHeader(this.head);
    if (!place) throw syntaxError(NO_HEADER, this.name, { line: likelyHeaderLine(this.head) });
    this.line = place.line;
    const options: Options = {
      delimiter: place.delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      ltrim: place.isSpaced,
      relax_column_count: true,
      max_record_size: this.limits.of('maxTermLength'),
      on_record: (record) => this.take(record),
    };
    if (this.raw) options.cast = (cell, { quoting }) => (quoting || cell ? cell : undefined);
    // Rows are taken as they are parsed, and a failure shows in `errored` at once.
    this.parser = parse(options).on('error', () => {});
    this.parser.write(this.head.slice(place.offset));
    this.head = '';
    return this.parser;
  }

  private take(record: Row): null {
    const row = this.raw ? record : record.map((cell) => (cell ? unguard(cell) : undefined));
    if (!this.header) {
      const fields = row.map((field) => field ?? '');
      this.header = { ...readHeader(fields, this.graph.names), fields: row };
    } else if (row.some((cell) => cell?.trim())) {
      // Files that were joined repeat their header.
      if (!this.header.fields.every((field, i) => field === row[i])) this.add(row, this.header);
    }
    for (const cell of record) this.line += cell?.match(/\r\n?|\n/g)?.length ?? 0;
    this.line++;
    return null;
  }

  private add(row: Row, { ids, columns }: Header): void {
    const [first, second] = ids.map(({ index, role, space }) => {
      const id = row[index]?.trim();
      if (!id) throw new QuadcubeError('syntax', `the row has no :${role}`);
      return { id, space };
    });
    const element = new Element(this.line);
    row.forEach((cell, i) => cell !== undefined && (columns[i] ?? refuseUnnamed)(element, cell));
    if (second) this.graph.edge(first, second, element);
    else this.graph.node(first, element);
  }

  private placed(error: unknown): unknown {
    const place = { line: this.line };
    if (isAboutTerm(error)) return syntaxError(error.message, this.name, place);
    if (!(error instanceof CsvError)) return error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') return this.limits.refusal('maxTermLength');
    return syntaxError(QUOTE_PROBLEMS[error.code] ?? error.message, this.name, place);
  }
}
