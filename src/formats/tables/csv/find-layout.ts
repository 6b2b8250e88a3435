/** From the start of a file: its separator, its header, and where its rows begin. */
import { QuadcubeError, syntaxError } from '../../../runtime/errors.js';
import type { Warning } from '../../../rdf/warnings.js';
import { checkBudget } from '../../../runtime/budget.js';
import { Byte } from '../../byte-classes.js';
import { bufferOf } from '../../read/text/utf8.js';
import { quoted } from '../raw-table.js';
import { isValue } from '../typing/spellings.js';
import { cellText } from './cell-text.js';
import { findHeader, seemsToBeData, type SampledRecord } from './find-header.js';
import { NO_SEPARATOR } from './quotes.js';
import { RecordScanner } from './record-scanner.js';

export interface FileStart {
  name: string;
  head: Uint8Array;
  /** Whether `head` is all there is. */
  isWhole: boolean;
  separator?: string;
}

export interface Layout {
  separator: number;
  headers: string[];
  width: number;
  /** How many columns reach up to the last that has a header. */
  namedWidth: number;
  isHeaderDoubtful: boolean;
  /** Where the rows start. */
  offset: number;
  line: number;
  warnings: Warning[];
}

interface Sample {
  separator: number;
  records: SampledRecord[];
  header: number;
}

/**
 * The separators to try. Of two that fit equally well the earlier wins, as it is less likely to be
 * part of a text.
 */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLED_RECORDS = 200;
const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t]*(\r\n?|\n)/i;

export function findLayout(start: FileStart): Layout {
  const { name } = start;
  const opening = bufferOf(start.head).toString('latin1', 0, 1024);
  // eslint-disable-next-line no-control-regex
  if (opening.replace(/[^\x01-\x08\x0e-\x19]/g, '').length > opening.length / 50)
    throw new QuadcubeError('invalid', `${name} is no text, so it cannot be read as a table.`);
  const [separatorLine = '', stated] = SEPARATOR_LINE.exec(opening) ?? [];
  const given = start.separator ?? stated;
  const sample = (separator: number) => sampleOf(start, separatorLine.length, separator);
  const { separator, records, header } =
    given === undefined ? likeliestSample(sample) : sample(separatorByte(given, name));
  if (records.length === 0)
    throw new QuadcubeError('invalid', `${name} is empty. A table needs at least a header.`);
  const { cells: headers, next, line, hasDoubtfulQuote } = records[header];
  if (hasDoubtfulQuote && separator !== Byte.Tab) throw unclosedQuote(name, line);

  const warnings: Warning[] = [];
  const warn = (code: string, message: string, count: number, { cells, line }: SampledRecord) => {
    const example = `${quoted(cells.filter(Boolean).join(', '))} in line ${line}`;
    warnings.push({ code, message, count, example });
  };
  if (header > 0) {
    const message = `${name} has its header in line ${line}. The lines above it were left out.`;
    warn('lines-above-header', message, header, records[0]);
  }
  const isHeaderDoubtful = seemsToBeData(records[header], records[header + 1]);
  if (isHeaderDoubtful) {
    const message = `${name} may lack a header: the line that was taken for it looks like a row. If it is one, add a header above it.`;
    warn('header-like-row', message, 1, records[header]);
  }
  if (headers.length === 1 && seemsToHaveColumns(records.slice(header))) {
    const message = `${name} was read as one column, but seems to have several. Set "separator", or check its header.`;
    warn('one-column', message, 1, records[header]);
  }
  const namedWidth = headers.findLastIndex(Boolean) + 1;
  return {
    separator,
    headers,
    width: headers.length,
    namedWidth,
    isHeaderDoubtful,
    ...next,
    warnings,
  };
}

export function unclosedQuote(name: string, line: number): QuadcubeError {
  const problem =
    'a cell starts with a quote, and does not end with one. Within quotes, a quote is written twice';
  return syntaxError(problem, name, { line });
}

function separatorByte(given: string, name: string): number {
  const separator = /^(\\t|tab)$/i.test(given) ? '\t' : given;
  if (/^[\0-\x7f]$/.test(separator) && !'"\r\n'.includes(separator)) return separator.charCodeAt(0);
  const message = `The separator of ${name} must be one ASCII character, and no quote or line break, not ${quoted(given)}.`;
  throw new QuadcubeError('invalid', message);
}

function sampleOf({ head, isWhole }: FileStart, offset: number, separator: number): Sample {
  const bytes = Buffer.from(head);
  const scanner = new RecordScanner(bytes, separator);
  Object.assign(scanner, { at: offset, lines: offset > 0 ? 1 : 0 });
  const records: SampledRecord[] = [];
  let isAfterEmptyRow = false;
  for (let line = scanner.lines + 1; scanner.next(); line = scanner.lines + 1) {
    checkBudget();
    const { bounds, at, lines } = scanner;
    if (records.length === SAMPLED_RECORDS || (at >= bytes.length && !isWhole)) break;
    const cells = Array.from({ length: scanner.cells }, (_, i) =>
      cellText(bytes.subarray(bounds[2 * i], bounds[2 * i + 1])),
    );
    const filled = cells.filter(Boolean).length;
    const next = { offset: Math.min(at, bytes.length), line: lines + 1 };
    const hasDoubtfulQuote = scanner.doubtfulQuotes.splice(0).length > 0;
    if (filled > 0) records.push({ cells, filled, line, next, isAfterEmptyRow, hasDoubtfulQuote });
    isAfterEmptyRow = filled === 0;
  }
  return { separator, records, header: findHeader(records) };
}

function likeliestSample(sample: (separator: number) => Sample): Sample {
  const samples = SEPARATORS.map((separator) => sample(separator.charCodeAt(0)));
  const fits = samples.map(fitOf);
  const best = Math.max(...fits);
  return best > -Infinity ? samples[fits.indexOf(best)] : sample(NO_SEPARATOR);
}

/** The fraction of rows that are as wide as the header, less something for each sign of another separator. */
function fitOf({ records, header }: Sample): number {
  const width = records.at(header)?.cells.length ?? 0;
  if (width < 2) return -Infinity;
  const rows = records.slice(header + 1);
  const fitting = rows.filter(({ cells }) => cells.length === width).length;
  const fraction = rows.length === 0 ? 1 : fitting / rows.length;
  // In a table of one column, some texts may hold a separator.
  const single = rows.filter(({ cells }) => cells.length === 1).length;
  const hasValues = rows.some(({ cells }) => cells.length === width && cells.some(isValue));
  if (header > 0 && !records[header].isAfterEmptyRow && single > fitting && !hasValues)
    return -Infinity;
  const isHeaderAbove =
    header > 0 && !records[header].isAfterEmptyRow && splitsOtherwise(records[header - 1]);
  const isHeaderBelow = rows.length > 0 && splitsOtherwise(rows[0]);
  const cutsCells = records[header].cells.some((cell) => /^"|[",;]$/.test(cell));
  return fraction - 0.4 * Number(isHeaderAbove) - 0.5 * (Number(isHeaderBelow) + Number(cutsCells));
}

/** Whether the header has a usual separator, or most rows are several values with something between them. */
function seemsToHaveColumns([header, ...rows]: SampledRecord[]): boolean {
  const hasValues = ({ cells: [text] }: SampledRecord) =>
    !isValue(text) && text.split(/[\t;|,]| +/).filter(isValue).length > 1;
  return splitsOtherwise(header) || rows.filter(hasValues).length > rows.length / 2;
}

const splitsOtherwise = ({ cells }: SampledRecord) =>
  cells.length === 1 && /[\t;|,]/.test(cells[0]);
