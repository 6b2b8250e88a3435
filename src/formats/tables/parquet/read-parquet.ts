/** The columns of a Parquet file. Each is read by itself, one row group at a time. */
import { isUtf8 } from 'node:buffer';
import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { checkBudget } from '../../../runtime/budget.js';
import { newIds } from '../../../runtime/memory/buffers.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import { Limits, type ReadLimits } from '../../read/limits.js';
import type { RawColumn } from '../raw-table.js';
import type { PackedTexts } from '../table.js';
import { TextSet } from '../text-set.js';
import { findTotalLabels } from '../total-labels.js';
import { valueTypeOf, type Physical, type ValueType } from './value-types.js';

export interface ParquetFile {
  name: string;
  bytes: Uint8Array;
  limits: Partial<ReadLimits>;
}

/** How many values' codes are remembered, so that a repeated one is not spelled again. */
const MOST_REMEMBERED = 1 << 18;

export function describeParquet(file: ParquetFile): { headers: string[]; lines: Uint32Array } {
  const metadata = metadataOf(file);
  const limits = new Limits(file.name, file.limits);
  limits.documentLength = file.bytes.length;
  for (const group of metadata.row_groups) limits.expand(Number(group.total_byte_size));
  const headers = parquetSchema(metadata).children.map(({ element }) => element.name);
  const repeated = headers.find((header, i) => headers.indexOf(header) < i);
  if (repeated !== undefined)
    throw new QuadcubeError('invalid', `${file.name} has two columns named "${repeated}".`);
  const lines = newIds(countRows(metadata), true);
  for (let row = 0; row < lines.length; row++) lines[row] = row + 1;
  return { headers, lines };
}

/** Nothing for a column that is nested or binary. */
export async function readParquetColumns(
  file: ParquetFile & { indexes: number[] },
): Promise<(RawColumn | undefined)[]> {
  const metadata = metadataOf(file);
  const { children } = parquetSchema(metadata);
  const columns: (RawColumn | undefined)[] = [];
  for (const index of file.indexes) {
    const { element, children: fields } = children[index];
    const isFlat = fields.length === 0 && element.repetition_type !== 'REPEATED';
    const valueType = isFlat ? valueTypeOf(element) : undefined;
    // The library would round decimals and times, so it is not told what the values stand for.
    element.logical_type = undefined;
    element.converted_type = element.type === 'INT96' ? 'INT_64' : undefined;
    columns.push(valueType && (await readColumn(file, metadata, element.name, valueType)));
  }
  return columns;
}

async function readColumn(
  { name, bytes, limits }: ParquetFile,
  metadata: FileMetaData,
  header: string,
  { type, spell }: ValueType,
): Promise<RawColumn | undefined> {
  const slice = (start: number, end?: number) => bytes.slice(start, end).buffer;
  const file = { byteLength: bytes.length, slice };
  const set = new TextSet();
  const codeOf = encoder(set, spell);
  const codes = newIds(countRows(metadata), true);
  let row = 0;
  for (const group of metadata.row_groups) {
    const pages: ArrayLike<Physical | null | undefined>[] = [];
    const end = row + Number(group.num_rows);
    await parquetRead({
      file,
      metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [header],
      compressors,
      utf8: false,
      onChunk: ({ columnData }) => void pages.push(columnData),
    }).catch((error: unknown) => {
      throw damaged(name, `in column "${header}", ${messageOf(error)}`);
    });
    for (const page of pages) {
      for (let i = 0; i < page.length; i++, row++) {
        if ((row & 4095) === 0) checkBudget();
        const value = page[i];
        if (value !== null && value !== undefined) codes[row] = codeOf(value);
      }
    }
    if (row !== end) throw damaged(name, `column "${header}" has the wrong number of values`);
  }
  const values = set.share();
  if (!spell && !areTexts(values, new Limits(name, limits))) return undefined;
  return { header, type, values, codes, totalLabels: spell ? [] : findTotalLabels(values) };
}

function encoder(set: TextSet, spell: ValueType['spell']): (value: Physical) => number {
  const known = new Map<Physical, number>();
  const add = (value: Physical) => {
    if (spell) {
      const text = spell(value);
      return text === undefined ? 0 : set.addText(text);
    }
    const text = value as Uint8Array;
    return text.length === 0 ? 0 : set.add(text, viewOf(text), 0, text.length);
  };
  return (value) => {
    let code = known.get(value);
    if (code !== undefined) return code;
    if (known.size === MOST_REMEMBERED) known.clear();
    known.set(value, (code = add(value)));
    return code;
  };
}

function areTexts({ bytes, ends }: PackedTexts, limits: Limits): boolean {
  for (let code = 1; code < ends.length; code++) {
    limits.check('maxTermLength', ends[code] - ends[code - 1]);
    if ((bytes[ends[code - 1]] & 0xc0) === 0x80) return false;
  }
  return isUtf8(bytes);
}

/** `bytes` need only end with the footer. */
export function metadataOf({ name, bytes }: Omit<ParquetFile, 'limits'>): FileMetaData {
  try {
    // Strings cannot be decoded from shared memory, so the footer is copied.
    const footer = viewOf(bytes).getUint32(bytes.length - 8, true) + 8;
    const metadata = parquetMetadata(bytes.slice(-footer - 4).buffer, { geoparquet: false });
    parquetSchema(metadata);
    return metadata;
  } catch (error) {
    throw damaged(name, bytes.length < 12 ? 'it is too short' : messageOf(error));
  }
}

const countRows = ({ row_groups: groups }: FileMetaData) =>
  groups.reduce((sum, group) => sum + Number(group.num_rows), 0);

function damaged(name: string, problem: string): QuadcubeError {
  const message = `${name} is damaged, cut short or no Parquet file: ${problem}.`;
  return new QuadcubeError('syntax', message);
}
