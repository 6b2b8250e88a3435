/** A table's values and rows as terms of a dictionary. They are spelled as bytes, with no string between. */
import { classifyTerm } from '../../../rdf/classify.js';
import { Kind } from '../../../rdf/kind.js';
import { literal } from '../../../rdf/term.js';
import { geo, XSD } from '../../../rdf/vocabulary.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import { Byte, byteClass } from '../../byte-classes.js';
import type { TableDescription } from '../description.js';
import { textAt, type ColumnType, type PackedTexts } from '../table.js';
import { rowNamespaceOf } from './names.js';

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = byteClass(/["\\\x00-\x1f\x7f]/);
const UNRESERVED = byteClass(/[\w.~-]/);
const HEX = Buffer.from('0123456789ABCDEF');
const [PERCENT, DOT, ZERO] = Buffer.from('%.0');

/** Gives the id of the term for a text's number, or for a row's. */
export type TermOf = (number: number) => number;

/** Terms that start alike. */
class Spelling {
  bytes: Buffer;
  readonly start: number;
  private view: DataView;

  constructor(
    private readonly dictionary: Dictionary,
    opening: string,
  ) {
    this.bytes = Buffer.from(opening);
    this.start = this.bytes.length;
    this.view = viewOf(this.bytes);
  }

  withRoom(length: number): Buffer {
    if (this.start + length > this.bytes.length) {
      this.bytes = Buffer.concat([this.bytes], 2 * (this.start + length));
      this.view = viewOf(this.bytes);
    }
    return this.bytes;
  }

  intern(end: number, kind: Kind, number = NaN): number {
    return this.dictionary.internText(this.view, end, kind, number);
  }
}

export function literalsOf(dictionary: Dictionary, texts: PackedTexts, type: ColumnType): TermOf {
  const spelling = new Spelling(dictionary, '"');
  const datatype = type === 'geometry' ? geo.wktLiteral : XSD + type;
  const closing = Buffer.from(type === 'string' ? '"' : `"^^<${datatype}>`);
  const { bytes, ends } = texts;
  return (code) => {
    const term = spelling.withRoom(ends[code] - ends[code - 1] + closing.length);
    let at = 1;
    for (let i = ends[code - 1]; i < ends[code]; i++) {
      if (NEEDS_ESCAPE[bytes[i]]) return dictionary.intern(literal(textAt(texts, code), datatype));
      term[at++] = bytes[i];
    }
    term.set(closing, at);
    if (type === 'string') return spelling.intern(at + 1, Kind.String);
    const end = at + closing.length;
    if (type === 'geometry') return spelling.intern(end, Kind.OtherLiteral);
    const { kind, number } = classifyTerm(term.toString('utf8', 0, end));
    return spelling.intern(end, kind, number);
  };
}

/** The rows of `table` that have these keys. Percent-encoding keeps any two keys apart. */
export function keyedNodesOf(
  dictionary: Dictionary,
  table: Pick<TableDescription, 'class'>,
  { bytes, ends }: PackedTexts,
): TermOf {
  const spelling = new Spelling(dictionary, `<${rowNamespaceOf(table)}`);
  return (code) => {
    const [start, end] = [ends[code - 1], ends[code]];
    const term = spelling.withRoom(3 * (end - start) + 1);
    // A parser would resolve `.` and `..` as steps of a path.
    const isStep = end - start <= 2 && bytes[start] === DOT && bytes[end - 1] === DOT;
    let at = spelling.start;
    for (let i = start; i < end; i++) {
      if (UNRESERVED[bytes[i]] && !isStep) term[at++] = bytes[i];
      else {
        term[at++] = PERCENT;
        term[at++] = HEX[bytes[i] >> 4];
        term[at++] = HEX[bytes[i] & 15];
      }
    }
    term[at] = Byte.Greater;
    return spelling.intern(at + 1, Kind.Iri);
  };
}

/** The rows of a file without a key, which are counted from 1 in their IRIs and from 0 here. */
export function numberedNodesOf(
  dictionary: Dictionary,
  table: Pick<TableDescription, 'class'>,
  hash: string,
): TermOf {
  const spelling = new Spelling(dictionary, `<${rowNamespaceOf(table)}${hash}-`);
  const term = spelling.withRoom(12);
  return (row) => {
    let end = spelling.start;
    for (let n = row + 1; n > 0; n = (n / 10) >>> 0) end++;
    for (let n = row + 1, at = end; n > 0; n = (n / 10) >>> 0) term[--at] = ZERO + (n % 10);
    term[end] = Byte.Greater;
    return spelling.intern(end + 1, Kind.Iri);
  };
}
