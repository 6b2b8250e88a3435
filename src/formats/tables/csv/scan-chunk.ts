/** One chunk of records as columns of codes, independent of all other chunks. */
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, newBuffer, newIds, sharedCopy } from '../../../runtime/memory/buffers.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import { Workspace } from '../../../runtime/memory/work-memory.js';
import { Limits, type ReadLimits } from '../../read/limits.js';
import type { PackedTexts } from '../table.js';
import { newTexts, TextSet } from '../text-set.js';
import type { Layout } from './find-layout.js';
import { RecordScanner } from './record-scanner.js';

/** What is odd about a row, as bits. */
export const Shape = { Short: 1, Long: 2, AfterEmptyRow: 4 } as const;

export interface ChunkToScan {
  name: string;
  bytes: Uint8Array;
  layout: Pick<Layout, 'separator' | 'width' | 'namedWidth'>;
  limits: Partial<ReadLimits>;
}

export interface ScannedChunk {
  rows: number;
  /** Column after column. Each numbers its own texts from 1. */
  codes: Uint16Array | Uint32Array;
  /** Column after column, in the file's encoding. Column `i` has `textsBefore[i]` before its own. */
  texts: PackedTexts;
  textsBefore: Uint32Array;
  /** For each row, how many of the chunk's lines lie before it. */
  linesBefore: Uint32Array;
  shapes: Uint8Array;
  lines: number;
  endsWithEmptyRow: boolean;
  doubtfulQuotes: number[];
}

const CODES_BY_ROW = new Workspace();

export function scanChunk({ name, bytes, layout, limits }: ChunkToScan): ScannedChunk {
  const { width, namedWidth } = layout;
  const bounds = new Limits(name, limits);
  const longest = bounds.of('maxTermLength');
  const scanner = new RecordScanner(bytes, layout.separator);
  const view = viewOf(bytes);
  const sets = Array.from({ length: width }, () => new TextSet());
  const [linesBefore, shapes] = [new IdList(), new IdList()];
  let byRow = CODES_BY_ROW.take(width + (bytes.length >>> 2));
  let shape = 0;
  for (let start = 0, line = 0; scanner.next(); start = scanner.at, line = scanner.lines) {
    if (scanner.at - start - 2 > longest) throw bounds.refusal('maxTermLength');
    if (scanner.extent === 0) {
      shape = Shape.AfterEmptyRow;
      continue;
    }
    const row = shapes.length;
    if ((row & 1023) === 0) checkBudget();
    if ((row + 1) * width > byRow.length) byRow = doubled(byRow);
    encodeRecord(scanner, bytes, view, sets, byRow, row * width);
    if (scanner.cells < namedWidth) shape |= Shape.Short;
    if (scanner.extent > width) shape |= Shape.Long;
    linesBefore.push(line);
    shapes.push(shape);
    shape = 0;
  }
  const rows = shapes.length;
  const sharedShapes = new Uint8Array(newBuffer(rows, true));
  sharedShapes.set(shapes.view());
  return {
    rows,
    codes: byColumn(byRow, rows, width),
    ...packTexts(sets),
    linesBefore: sharedCopy(linesBefore.view()),
    shapes: sharedShapes,
    lines: scanner.lines,
    endsWithEmptyRow: shape !== 0,
    doubtfulQuotes: scanner.doubtfulQuotes,
  };
}

function encodeRecord(
  { bounds, extent }: RecordScanner,
  bytes: Uint8Array,
  view: DataView,
  sets: TextSet[],
  codes: Uint32Array,
  at: number,
): void {
  for (let cell = 0; cell < sets.length; cell++) {
    const isEmpty = cell >= extent || bounds[2 * cell] === bounds[2 * cell + 1];
    codes[at + cell] = isEmpty
      ? 0
      : sets[cell].add(bytes, view, bounds[2 * cell], bounds[2 * cell + 1]);
  }
}

function doubled(codes: Uint32Array): Uint32Array {
  const larger = CODES_BY_ROW.take(2 * codes.length);
  if (larger.buffer !== codes.buffer) larger.set(codes);
  return larger;
}

function byColumn(byRow: Uint32Array, rows: number, width: number): Uint16Array | Uint32Array {
  const size = rows * width;
  const codes = rows < 1 << 16 ? new Uint16Array(newBuffer(2 * size, true)) : newIds(size, true);
  for (let column = 0, to = 0; column < width; column++) {
    for (let from = column; from < size; from += width) codes[to++] = byRow[from];
  }
  return codes;
}

function packTexts(sets: TextSet[]): Pick<ScannedChunk, 'texts' | 'textsBefore'> {
  const textsBefore = newIds(sets.length + 1, true);
  sets.forEach(({ count }, i) => (textsBefore[i + 1] = textsBefore[i] + count));
  const parts = sets.map((set) => set.texts);
  const length = parts.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const texts = newTexts(textsBefore[sets.length], length);
  parts.forEach(({ bytes, ends }, i) => {
    const before = textsBefore[i];
    const offset = texts.ends[before];
    texts.bytes.set(bytes, offset);
    for (let code = 1; code < ends.length; code++) texts.ends[before + code] = offset + ends[code];
  });
  return { texts, textsBefore };
}
