/** From the chunks' own codes to one numbering for a whole column. */
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import { bufferOf } from '../../read/text/utf8.js';
import type { RawColumn } from '../raw-table.js';
import { TextSet } from '../text-set.js';
import { findTotalLabels } from '../total-labels.js';
import { cellText, isClean, isInUnknownEncoding } from './cell-text.js';
import type { ScannedChunk } from './scan-chunk.js';

export interface ColumnsToJoin {
  chunks: Pick<ScannedChunk, 'rows' | 'codes' | 'texts' | 'textsBefore'>[];
  columns: { index: number; header: string }[];
}

export interface JoinedColumn extends RawColumn {
  /** The codes of the values that seem to be neither UTF-8 nor Windows-1252. */
  garbled: number[];
}

export function joinChunks({ chunks, columns }: ColumnsToJoin): JoinedColumn[] {
  const rows = chunks.reduce((sum, chunk) => sum + chunk.rows, 0);
  return columns.map(({ index, header }) => {
    const set = new TextSet();
    const garbled: number[] = [];
    const codes = newIds(rows, true);
    let row = 0;
    for (const chunk of chunks) {
      checkBudget();
      const own = chunk.codes.subarray(index * chunk.rows, (index + 1) * chunk.rows);
      translate(own, addTexts(chunk, index, set, garbled), codes, row);
      row += chunk.rows;
    }
    const values = set.share();
    return { header, values, codes, totalLabels: findTotalLabels(values), garbled };
  });
}

/** Gives the column's code for each of the chunk's. */
function addTexts(
  { texts, textsBefore }: ColumnsToJoin['chunks'][number],
  index: number,
  set: TextSet,
  garbled: number[],
): Uint32Array {
  const { bytes } = texts;
  const view = viewOf(bytes);
  const ends = texts.ends.subarray(textsBefore[index], textsBefore[index + 1] + 1);
  const codes = new Uint32Array(ends.length);
  for (let own = 1; own < ends.length; own++) {
    const start = ends[own - 1];
    if (isClean(bytes, start, ends[own])) {
      codes[own] = set.add(bytes, view, start, ends[own]);
      continue;
    }
    const cell = bufferOf(bytes.subarray(start, ends[own]));
    const text = cellText(cell);
    const known = set.count;
    codes[own] = text === '' ? 0 : set.addText(text);
    if (set.count > known && isInUnknownEncoding(cell)) garbled.push(set.count);
  }
  return codes;
}

function translate(own: ArrayLike<number>, map: Uint32Array, codes: Uint32Array, at: number): void {
  for (let row = 0; row < own.length; row++) codes[at + row] = map[own[row]];
}
