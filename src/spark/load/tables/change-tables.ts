/** Gives held tables another key, label or links: `formats/tables/rdf/change-tables.ts` in SQL. */
import {
  columnNamed,
  storedTables,
  type TableDescription,
} from '../../../formats/tables/description.js';
import { newlyMissing } from '../../../formats/tables/rdf/held/newly-missing.js';
import {
  graphOfDescription,
  textOfDescription,
} from '../../../formats/tables/rdf/schema-triples.js';
import { iri, type Term } from '../../../rdf/term.js';
import { rdfs } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { DEFAULT_GRAPH as DEFAULT_ID } from '../../../store/quads/slice.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { instancesOf } from '../../build/facts.js';
import type { Source } from '../../build/source.js';
import { table as relation, unionAll } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import type { Change } from '../../warehouse/change.js';
import { DEFAULT_GRAPH } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { describeTables, QUAD } from './descriptions.js';
import { HeldColumns, type TablePair } from './held-columns.js';
import { HELD_ORDER, KEY, stateKeys } from './link-targets.js';
import { isRowOf, literalSql, objectSql } from './terms.js';

const LABEL = iri(rdfs.label);

/** `wanted` may include tables that are yet to be loaded, as the targets of links. */
export async function changeTables(
  source: Source,
  outline: Snapshot,
  wanted: TableDescription[],
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<Change> {
  const before = storedTables(outline);
  const after = (name?: string) => [...wanted, ...before].find((table) => table.name === name);
  const pairs = before.map((old): TablePair => [old, after(old.name)!]);
  const changed = pairs.filter(
    ([old, table]) => textOfDescription(old) !== textOfDescription(table),
  );
  if (changed.length === 0) return {};
  const held = new HeldColumns(source, before, workspace);
  const described = describeTables(
    outline,
    changed.map(([, table]) => table),
  );
  const [added, removed] = await Promise.all(
    [described.added, described.removed].map(async (quads) => [
      `SELECT * FROM ${await relation(QUAD, quads, workspace)}`,
    ]),
  );

  const names = [`SELECT '' AS old, '' AS new WHERE false`];
  for (const pair of changed)
    if (pair[0].key !== pair[1].key) names.push(await held.newNames(pair));
  const renamed = (
    rows: Sql,
    column: string,
  ) => `SELECT * EXCEPT (${column}, old, new), coalesce(new, ${column}) AS ${column}
    FROM (${rows}) LEFT JOIN (${unionAll(names)}) ON ${column} = old`;
  const targets = changedTargets(changed);
  const isStated = before
    .filter(({ name }) => targets.has(name))
    .map((table) => isRowOf(table, 's'));
  const lost = [`SELECT * FROM ${source.quads([KEY])} WHERE ${isStated.join(' OR ') || 'false'}`];

  /** SELECTs of s, p, o and g, whose subjects are yet to be renamed. */
  const restated: Sql[] = [];
  const mapped: Term[] = [];
  for (const pair of pairs) {
    const [old, table] = pair;
    for (const [i, { header, property, type, link }] of table.columns.entries()) {
      const isLinked = targets.has(old.columns[i].link) || targets.has(link);
      if (!isLinked && !newlyMissing(old, table, header)) continue;
      const target = after(link);
      await held.checkMissing(pair, header, target !== undefined);
      const quads = `SELECT s, p, ${objectSql('value', type, target)} AS o, g FROM (${held.kept(pair, header)})`;
      restated.push(quads);
      mapped.push(iri(property));
      if (!target) continue;
      const links = `SELECT DISTINCT ${HELD_ORDER} AS n, o FROM (${quads})`;
      const rows = renamed(`SELECT s FROM (${instancesOf(source, iri(target.class))})`, 's');
      const id = graphOfDescription(outline, old);
      const graph = id === DEFAULT_ID ? DEFAULT_GRAPH : outline.dictionary.term(id);
      const keys = await stateKeys({ table, header, target, links, rows }, graph, workspace, warn);
      if (keys) added.push(keys);
    }
    if (old.label === table.label && !(table.label && newlyMissing(old, table, table.label)))
      continue;
    const labels = (cells: Sql) =>
      `SELECT s, ${text(LABEL)} AS p, ${literalSql('value', 'string')} AS o, g FROM (${cells})`;
    if (columnNamed(old, old.label))
      lost.push(
        `SELECT s, p, o, g FROM ${source.quads([LABEL])} SEMI JOIN (${labels(held.cells(old, old.label!))}) USING (s, o)`,
      );
    if (table.label !== undefined) restated.push(labels(held.kept(pair, table.label)));
  }

  removed.push(...lost, `SELECT * FROM ${source.quads(mapped)}`);
  if (names.length > 1) {
    // A renamed row keeps all that was said of it, by whomever.
    const others = source.quads([...source.predicates.keys()].filter((p) => !mapped.includes(p)));
    const touched = unionAll(
      ['s', 'o'].map(
        (end) => `SELECT s, p, o, g FROM ${others} SEMI JOIN (${unionAll(names)}) ON ${end} = old`,
      ),
    );
    removed.push(touched);
    restated.push(
      `SELECT s, p, o, g FROM (${renamed(`(${touched}) EXCEPT (${unionAll(lost)})`, 'o')})`,
    );
  }
  if (restated.length > 0)
    added.push(`SELECT s, p, o, g FROM (${renamed(unionAll(restated), 's')})`);
  return { added: unionAll(added), removed: unionAll(removed) };
}

/** The tables whose keys change, or which gain or lose a link to them. */
function changedTargets(changed: TablePair[]): Set<string | undefined> {
  const targets = new Set<string | undefined>();
  for (const [old, table] of changed) {
    if (old.key !== table.key) targets.add(table.name);
    old.columns.forEach((column, i) => {
      const { link } = table.columns[i];
      if (link !== column.link || newlyMissing(old, table, column.header))
        targets.add(link).add(column.link);
    });
  }
  targets.delete(undefined);
  return targets;
}
