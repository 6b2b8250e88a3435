import type { Warning } from '../../rdf/warnings.js';
import { quoted, type RawColumn } from './raw-table.js';
import { countTexts } from './table.js';

/** Gives each column a header of its own. One with neither header nor value is no column. */
export function nameColumns(
  name: string,
  written: RawColumn[],
): { columns: RawColumn[]; warnings: Warning[] } {
  const taken = new Set(written.map(({ header }) => header));
  const lastNumbers = new Map<string, number>();
  const renamed: string[] = [];
  const columns = written.flatMap((column, index) => {
    if (column.header === '' && countTexts(column.values) === 0) return [];
    const stem = column.header || `column${index + 1}`;
    let header = stem;
    let number = lastNumbers.get(stem) ?? 1;
    if (column.header === '' || lastNumbers.has(stem)) {
      while (taken.has(header)) header = `${stem}_${++number}`;
      // R and pandas write their row names under an empty first header.
      if (index > 0) renamed.push(`column ${index + 1} is ${quoted(header)}`);
    }
    taken.add(header);
    lastNumbers.set(stem, number);
    return [{ ...column, header }];
  });
  if (renamed.length === 0) return { columns, warnings: [] };
  const message = `${name} has columns whose header is empty or repeated. They were given names.`;
  const warning = { code: 'renamed-columns', message, count: renamed.length, example: renamed[0] };
  return { columns, warnings: [warning] };
}
