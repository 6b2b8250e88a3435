/**
 * `pt`: a row for each subject and graph. Column `c1` has the values of the first own predicate, and
 * so on: one term, or an array of them. `c0` has all others, each as predicate, space and object.
 * Where there are none, a column is NULL. CSV has no arrays, so there tabs stand between the terms.
 */
import type { Term } from '../../rdf/term.js';
import { list, text, type Sql } from '../sql/text.js';
import { placeSql } from './quad-tables.js';
import { byPart, liesBySubject, type Schema, type Table } from './table.js';

/** Spark compiles the code for rows of up to 100 fields, and interprets it for wider ones. */
const MOST_COLUMNS = 90;
const TAB = text('\t');

const placesOf = ({ own }: Table) => Array.from({ length: own.length + 1 }, (_, place) => place);
const isSingle = ({ own, single }: Table, place: number) => single.includes(own[place - 1]);
const isCsv = ({ layout }: Table) => layout.storage === 'csv';

export const propertyTable: Schema = {
  mostOwn: MOST_COLUMNS,
  columns: (table) => [
    's STRING',
    'g STRING',
    ...placesOf(table).map(
      (place) => `c${place} ${isSingle(table, place) || isCsv(table) ? 'STRING' : 'ARRAY<STRING>'}`,
    ),
  ],
  rows,
  scan,
  star,
};

function rows(table: Table, quads: Sql): Sql {
  const places = placesOf(table);
  const cells = places.map((place) => {
    const value = `IF(k = ${place}, ${place === 0 ? `concat(p, ' ', o)` : 'o'}, NULL)`;
    if (isSingle(table, place)) return `max(${value}) AS c${place}`;
    const values = `collect_set(${value})`;
    const stored = isCsv(table) ? `array_join(${values}, ${TAB})` : values;
    return `IF(size(${values}) > 0, ${stored}, NULL) AS c${place}`;
  });
  if (table.partitions)
    return `SELECT s, g, ${cells.join(', ')}, part
      FROM (SELECT *, ${placeSql(table)} AS k FROM (${byPart(table, quads)})) GROUP BY part, s, g`;
  const bySubject = `SELECT s, g, ${cells.join(', ')}
    FROM (SELECT *, ${placeSql(table)} AS k FROM (${quads}) DISTRIBUTE BY s) GROUP BY s, g`;
  if (liesBySubject(table)) return bySubject;
  if (table.layout.partition === 'horizontal')
    return `SELECT /*+ REBALANCE */ * FROM (${bySubject})`;
  // A row has many predicates, so those with the same set of them go together.
  const kind = `hash(${places.map((place) => `c${place} IS NULL`).join(', ')})`;
  return `SELECT s, g, ${places.map((place) => `c${place}`).join(', ')}
    FROM (SELECT /*+ REBALANCE(kind) */ * FROM (SELECT *, ${kind} AS kind FROM (${bySubject})))`;
}

function scan(table: Table, predicates?: readonly Term[], more = ''): Sql {
  if (predicates?.length === 1)
    return `SELECT s, ${text(predicates[0])} AS p, o0 AS o, g${more} FROM (${star(table, predicates, more)})`;
  const { name, own } = table;
  const places = predicates?.map((predicate) => own.indexOf(predicate) + 1) ?? placesOf(table);
  const cells = [...new Set(places)].map((place) => {
    const predicate = place === 0 ? 'CAST(NULL AS STRING)' : text(own[place - 1]);
    return `named_struct('owner', ${predicate}, 'items', ${arrayAt(table, place)})`;
  });
  const quads = `SELECT s, coalesce(owner, substring_index(item, ' ', 1)) AS p,
      IF(owner IS NULL, substr(item, instr(item, ' ') + 1), item) AS o, g${more}
    FROM ${name} LATERAL VIEW inline(array(${cells.join(', ')})) AS owner, items
    LATERAL VIEW explode(items) AS item WHERE item IS NOT NULL`;
  if (!predicates || !places.includes(0)) return quads;
  return `SELECT * FROM (${quads}) WHERE p IN ${list(predicates)}`;
}

function star(table: Table, predicates: readonly Term[], more = ''): Sql {
  const objects: Sql[] = [];
  const explosions: Sql[] = [];
  const present = new Set<Sql>();
  predicates.forEach((predicate, i) => {
    const place = table.own.indexOf(predicate) + 1;
    present.add(`c${place} IS NOT NULL`);
    if (isSingle(table, place)) return void objects.push(`c${place} AS o${i}`);
    let values = arrayAt(table, place);
    if (place === 0)
      values = `transform(filter(${values}, v -> startswith(v, ${text(`${predicate} `)})),
        v -> substr(v, instr(v, ' ') + 1))`;
    objects.push(`o${i}`);
    explosions.push(`LATERAL VIEW explode(${values}) AS o${i}`);
  });
  return `SELECT s, g, ${objects.join(', ')}${more} FROM ${table.name} ${explosions.join(' ')}
    WHERE ${[...present].join(' AND ')}`;
}

function arrayAt(table: Table, place: number): Sql {
  if (isSingle(table, place)) return `array(c${place})`;
  return isCsv(table) ? `split(c${place}, ${TAB})` : `c${place}`;
}
