/** A table's entry in the definition: its files, key, label and links, and how to read it. */
import { countTexts, textAt, type Column } from '../../../formats/tables/table.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { TableDefinition } from '../../definition/schema.js';
import type { Guess } from '../draft.js';
import { quoted, rowNoun, wordsOf } from '../names.js';
import { linkedWord, type NamedTable, type TableLink } from './links.js';
import { holdsCompactDates } from './profile-table.js';

export function describeTable(named: NamedTable, links: TableLink[]): Guess<TableDefinition> {
  const { name, files, table, held, settings = {} } = named;
  const value: TableDefinition = {};
  const why: string[] = [];
  if (files.length > 0) value.file = files.length === 1 ? files[0] : files;
  const key = links.find(({ to }) => to === named)?.key;
  const own = table.columns.flatMap((column) => links.filter((link) => link.column === column));
  if (held?.key !== undefined) {
    value.key = held.key;
    why.push('It was loaded with this key.');
  } else if (key) {
    value.key = key.header;
    why.push(`${quoted(key.header)} differs in every row, and links hold its values.`);
  }
  const label = held?.label ?? (key && labelOf(named, [key, ...own.map(({ column }) => column)]));
  if (label !== undefined) value.label = label;
  if (label !== held?.label) why.push(`${why.pop()} ${quoted(label!)} reads as a name.`);
  if (own.length > 0)
    value.links = Object.fromEntries(own.map(({ column, to }) => [column.header, to.name]));
  for (const { column, to, fraction } of own) {
    const part =
      fraction === 1 ? 'The' : `About ${Math.min(99, Math.round(100 * fraction))}% of the`;
    why.push(`${part} values of ${quoted(column.header)} are keys of ${quoted(to.name)}.`);
  }
  if (held) return { name, value: { ...value, ...held.settings }, why };

  const missing = settings.missing ? undefined : missingWords(named, key, own, why);
  if (missing) value.missing = missing;
  const dates = table.columns.filter((column) => holdsCompactDates(named, column, links));
  if (dates.length > 0) {
    const setting = { type: 'date', format: 'YYYYMMDD' } as const;
    value.columns = Object.fromEntries(dates.map(({ header }) => [header, setting]));
    why.push(`The numbers in ${dates.map(({ header }) => quoted(header)).join(', ')} spell dates.`);
  }
  Object.assign(
    value,
    settings,
    settings.columns && { columns: { ...value.columns, ...settings.columns } },
  );
  return { name, value, why };
}

/** A word that is a key, as NA is among countries, is never taken for a missing value. */
function missingWords(
  { table }: NamedTable,
  key: Column | undefined,
  links: TableLink[],
  why: string[],
): string[] | undefined {
  const linked = links.map(linkedWord).find(Boolean);
  if (linked !== undefined) {
    why.push(`${quoted(linked)} is a key that a link holds, so no word in a text is missing.`);
    return [];
  }
  const keeping = table.columns.filter(
    (column) => column.keptWords?.length && !links.some((link) => link.column === column),
  );
  if (keeping.length === 0) return undefined;
  if (key && keeping.includes(key)) {
    why.push(`${quoted(key.keptWords![0])} is a key, so no word in a text is missing.`);
    return [];
  }
  const words = [...new Set(keeping.flatMap(({ keptWords }) => keptWords!))];
  const where = keeping.map(({ header }) => quoted(header)).join(', ');
  why.push(
    `${words.map(quoted).join(', ')}: missing in other columns, and so also in ${where}. If that is a value there, write "missing: []".`,
  );
  return words;
}

/** `NA` among codes of two capitals may be Namibia, and `auto` shows no comment that would say so. */
export function codesReadAsMissing(
  { name, table }: NamedTable,
  { missing = [], links = {} }: TableDefinition,
): Warning[] {
  return table.columns.flatMap(({ header, values, codes, keptWords }) => {
    if (!keptWords?.includes('NA') || !missing.includes('NA') || Object.hasOwn(links, header))
      return [];
    if (countTexts(values) < 2 || countTexts(values) > 26 * 26) return [];
    const texts = Array.from({ length: countTexts(values) }, (_, i) => textAt(values, i + 1));
    if (!texts.every((text) => /^[A-Z]{2}$/.test(text) || keptWords.includes(text))) return [];
    const code = texts.indexOf('NA') + 1;
    return {
      code: 'code-read-as-missing',
      message: `"NA" is no value in other columns of ${name}, and so also among the codes in ${quoted(header)}. If it is a code there, write "missing: []" in a definition.`,
      count: codes.reduce((count, each) => count + Number(each === code), 0),
      example: 'NA',
    };
  });
}

function labelOf({ name, table }: NamedTable, taken: Column[]): string | undefined {
  const texts = table.columns.filter(
    (column) =>
      column.type === 'string' &&
      !taken.includes(column) &&
      countTexts(column.values) >= 0.7 * table.rows,
  );
  const noun = rowNoun(name).join('');
  const tests = [
    (header: string) => ['name', 'label', `${noun}name`, noun].includes(header),
    (header: string) => /(company|full|display|last)name$/.test(header),
    (header: string) => /(name|label|title|description)$/.test(header),
    () => table.columns.length === 2,
  ];
  return tests
    .map((test) => texts.find(({ header }) => test(wordsOf(header).join(''))))
    .find(Boolean)?.header;
}
