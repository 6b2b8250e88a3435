/** The profile of a table whose links are known. */
import { countTexts, textAt, type Column } from '../../../formats/tables/table.js';
import { wordsOf } from '../names.js';
import type { Link, Profile, ProfileColumn } from '../profile.js';
import { isShallowTree } from '../tree.js';
import { linkedRows, type NamedTable, type TableLink } from './links.js';

/** `profiles` will have that of each table. */
export function profileTable(
  named: NamedTable,
  links: TableLink[],
  profiles: Map<NamedTable, Profile>,
): Profile {
  const linkOf = (link: TableLink): Link => ({
    target: () => profiles.get(link.to)!,
    rows: linkedRows(link),
    parent: () => parentColumn(link.to, links),
  });
  const columns = named.table.columns.map((column): ProfileColumn => {
    const link = links.find((found) => found.column === column);
    const isDate = holdsCompactDates(named, column, links);
    return {
      name: column.header,
      step: column.header,
      chains: !column.header.includes('/'),
      type: isDate ? 'date' : column.type,
      size: countTexts(column.values),
      codes: column.codes,
      most: 1,
      text: (code) =>
        isDate ? withDashes(textAt(column.values, code)) : textAt(column.values, code),
      link: link && linkOf(link),
    };
  });
  return { name: named.name, rows: named.table.rows, columns };
}

const withDashes = (digits: string) => digits.replace(/^(\d{4})(\d\d)/, '$1-$2-');

/** Dates such as 20210304, which only a setting makes dates. A table that is held keeps its types. */
export function holdsCompactDates(
  { held, settings }: NamedTable,
  column: Column,
  links: TableLink[],
): boolean {
  const size = countTexts(column.values);
  if (held || column.type !== 'integer' || size === 0) return false;
  if (settings?.columns?.[column.header]?.type) return false;
  if (links.some((link) => link.column === column || link.key === column)) return false;
  if (size < 20 && !wordsOf(column.header).some((word) => /date|day|datum/.test(word)))
    return false;
  for (let code = 1; code <= size; code++) {
    const date = withDashes(textAt(column.values, code));
    if (!/^(18|19|20)\d\d-\d\d-\d\d$/.test(date) || !new Date(date).toJSON()?.startsWith(date))
      return false;
  }
  return true;
}

function parentColumn(table: NamedTable, links: TableLink[]): string | undefined {
  const link = links.find(({ from, to }) => from === table && to === table);
  if (!link) return undefined;
  const rows = linkedRows(link);
  const parentsOf = (row: number) => [rows[link.column.codes[row - 1]]].filter(Boolean);
  return isShallowTree(rows.filter(Boolean), parentsOf) ? link.column.header : undefined;
}
