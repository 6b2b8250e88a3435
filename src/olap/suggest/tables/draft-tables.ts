/** A suggestion for tables: their keys, labels and links, which holds the facts, and the cube of those. */
import { countTexts, textAt, type Column } from '../../../formats/tables/table.js';
import { QuadcubeError } from '../../../rdf/errors.js';
import type { TableDefinition } from '../../definition/schema.js';
import type { Draft, Guess } from '../draft.js';
import { guessCube, likenessToFacts } from '../guess/guess-cube.js';
import { counted, quoted, rowNoun, wordsOf } from '../names.js';
import type { Link, Profile } from '../profile.js';
import { findLinks, linkedRows, type NamedTable, type TableLink } from './links.js';
import { hasNoCycle } from '../tree.js';

export function draftFromTables(tables: NamedTable[]): Draft {
  if (tables.length === 0)
    throw new QuadcubeError('invalid', 'There is no table to suggest a cube for.');
  const links = findLinks(tables);
  const profiles = new Map<NamedTable, Profile>();
  for (const named of tables) profiles.set(named, profileOf(named, links, profiles));

  const reach = (start: NamedTable) => {
    const reached = new Set([start]);
    for (const table of reached)
      for (const { from, to } of links) if (from === table) reached.add(to);
    return reached;
  };
  const score = (table: NamedTable) =>
    likenessToFacts(profiles.get(table)!) +
    reach(table).size -
    (links.some(({ from, to }) => to === table && from !== table) ? 3 : 0);
  const facts = tables.reduce((best, table) => (score(table) > score(best) ? table : best));
  const reached = reach(facts);
  const apart = tables.filter((table) => !reached.has(table));
  const others =
    reached.size > 1 ? `, and its links lead to ${counted(reached.size - 1, 'other table')}` : '';
  const cube = guessCube(profiles.get(facts)!);
  const why = 'a table to which no link leads from the facts';
  return {
    tables: tables.map((table) => describeTable(table, links)),
    facts: { value: facts.name, why: [`It has ${counted(facts.table.rows, 'row')}${others}.`] },
    ...cube,
    omitted: [...cube.omitted, ...apart.map(({ name }) => ({ name, why }))],
    warnings: cube.warnings.concat(
      apart.slice(0, 1).map(({ name }) => ({
        code: 'unlinked-table',
        message:
          'No link was found from the facts to a table, so no dimension or measure uses it. Add "key" and "links" to the definition, or list files of one kind under one table.',
        count: apart.length,
        example: name,
      })),
    ),
  };
}

function profileOf(
  named: NamedTable,
  links: TableLink[],
  profiles: Map<NamedTable, Profile>,
): Profile {
  const linkOf = (link: TableLink): Link => ({
    target: () => profiles.get(link.to)!,
    rows: linkedRows(link),
    parent: () => parentColumn(link.to, links),
  });
  const columns = named.table.columns.map((column) => {
    const link = links.find((found) => found.column === column);
    return {
      name: column.header,
      step: column.header,
      chains: !column.header.includes('/'),
      type: column.type,
      size: countTexts(column.values),
      codes: column.codes,
      most: 1,
      text: (code: number) => textAt(column.values, code),
      link: link && linkOf(link),
    };
  });
  return { name: named.name, rows: named.table.rows, columns };
}

function parentColumn(table: NamedTable, links: TableLink[]): string | undefined {
  const link = links.find(({ from, to }) => from === table && to === table);
  if (!link) return undefined;
  const rows = linkedRows(link);
  const parentsOf = (row: number) => [rows[link.column.codes[row - 1]]].filter(Boolean);
  return hasNoCycle(rows.filter(Boolean), parentsOf) ? link.column.header : undefined;
}

function describeTable(named: NamedTable, links: TableLink[]): Guess<TableDefinition> {
  const { name, files, table } = named;
  const value: TableDefinition = {};
  const why: string[] = [];
  if (files.length > 0) value.file = files.length === 1 ? files[0] : files;
  const key = links.find(({ to }) => to === named)?.key;
  const own = table.columns.flatMap((column) => links.filter((link) => link.column === column));
  if (key) {
    value.key = key.header;
    why.push(`${quoted(key.header)} differs in every row, and is what links to this table hold.`);
    const label = labelOf(named, [key, ...own.map(({ column }) => column)]);
    if (label) {
      value.label = label.header;
      why[0] += ` ${quoted(label.header)} reads as a row's name.`;
    }
  }
  if (own.length > 0)
    value.links = Object.fromEntries(own.map(({ column, to }) => [column.header, to.name]));
  for (const { column, to, share } of own) {
    const part = share === 1 ? 'The' : `About ${Math.min(99, Math.round(100 * share))}% of the`;
    why.push(`${part} values of ${quoted(column.header)} are keys of ${quoted(to.name)}.`);
  }

  const keeping = table.columns.filter(
    (column) => column.keptWords?.length && !own.some((link) => link.column === column),
  );
  if (key && keeping.includes(key)) {
    why.push(`${quoted(key.keptWords![0])} is a key, so it is not listed under "missing".`);
  } else if (keeping.length > 0) {
    const kept = keeping.flatMap(({ keptWords }) => keptWords!);
    value.missing = [...new Set([...kept, ...(table.missingWords ?? [])])];
    why.push(
      `${quoted(kept[0])} means "no value" in other columns, so it is taken to in ${quoted(keeping[0].header)} too. Remove "missing" if it is a value there.`,
    );
  }
  return { name, value, why };
}

function labelOf({ name, table }: NamedTable, taken: Column[]): Column | undefined {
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
    .find(Boolean);
}
