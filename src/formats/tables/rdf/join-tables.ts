import { newIds } from '../../../runtime/memory/buffers.js';
import { viewOf } from '../../../runtime/arrays/bytes.js';
import { columnNamed } from '../description.js';
import type { Column, Table } from '../table.js';
import { TextSet } from '../text-set.js';

/** The rows of tables with the same columns, one after another. */
export function joinTables(tables: Table[]): Table {
  if (tables.length === 1) return tables[0];
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const lines = newIds(rows, true);
  let at = 0;
  for (const table of tables) {
    lines.set(table.lines, at);
    at += table.rows;
  }
  const columns = tables[0].columns.map(({ header }) =>
    joinColumns(
      tables.map((table) => columnNamed(table, header)!),
      rows,
    ),
  );
  const missingWords = [...new Set(tables.flatMap((table) => table.missingWords ?? []))];
  return {
    rows,
    columns,
    lines,
    warnings: tables.flatMap(({ warnings }) => warnings),
    missingWords,
  };
}

function joinColumns(parts: Column[], rows: number): Column {
  const texts = new TextSet();
  const codes = newIds(rows, true);
  let at = 0;
  for (const { values, codes: own } of parts) {
    const { bytes, ends } = values;
    const view = viewOf(bytes);
    const joint = ends.map((end, code) => code && texts.add(bytes, view, ends[code - 1], end));
    for (let row = 0; row < own.length; row++) codes[at++] = joint[own[row]];
  }
  const kept = [...new Set(parts.flatMap(({ keptWords = [] }) => keptWords))];
  return { ...parts[0], codes, values: texts.share(), ...(kept.length > 0 && { keptWords: kept }) };
}
