import { newIds } from '../../../store/buffers.js';
import { columnNamed } from '../description.js';
import { countTexts, textAt, type Column, type Table } from '../table.js';
import { packTexts } from './key-texts.js';

/** The rows of tables with the same columns, one after another. */
export function joinTables(tables: Table[]): Table {
  if (tables.length === 1) return tables[0];
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  const lines = newIds(rows, true);
  tables.reduce((at, table) => (lines.set(table.lines, at), at + table.rows), 0);
  const columns = tables[0].columns.map(({ header }) =>
    joinColumns(
      tables.map((table) => columnNamed(table, header)!),
      rows,
    ),
  );
  return { rows, columns, lines, warnings: tables.flatMap(({ warnings }) => warnings) };
}

function joinColumns(parts: Column[], rows: number): Column {
  const numbers = new Map<string, number>();
  const codes = newIds(rows, true);
  let at = 0;
  for (const { values, codes: own } of parts) {
    const joint = newIds(countTexts(values) + 1);
    for (let code = 1; code < joint.length; code++) {
      const text = textAt(values, code);
      if (!numbers.has(text)) numbers.set(text, numbers.size + 1);
      joint[code] = numbers.get(text)!;
    }
    for (const code of own) codes[at++] = joint[code];
  }
  const texts = [...numbers.keys()];
  const keptWords = [...new Set(parts.flatMap((part) => part.keptWords ?? []))];
  return {
    ...parts[0],
    keptWords,
    codes,
    values: packTexts(texts.length, (code) => texts[code - 1]),
  };
}
