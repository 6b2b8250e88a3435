/** The values along a path in `by` or `where`. Node holds the distinct ones, as it does a level's members. */
import { pathOf, type Facts, type Route } from '../../../olap/definition/facts.js';
import { LABELS, UNKNOWN_KEY } from '../../../olap/definition/keys.js';
import { Heading } from '../../../olap/table/headings.js';
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { follow, startingAt } from '../../olap/follow.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { embed, type Statement } from '../../olap/outline/embed.js';
import { table } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import { newColumn, type Column, type NewColumn } from './column.js';
import { withKeys } from './follow.js';

/** Its field `code` is a value's rank less 1. */
export interface PathColumn extends Column {
  heading: Heading;
}

const MOST_VALUES = 1_000_000;

/** `units` is a relation of the distinct facts. */
export async function pathColumn(
  name: string,
  { route, facts, units }: { route: Route; facts: Facts; units: Sql },
  derivation: Derivation,
): Promise<NewColumn<PathColumn>> {
  const { workspace } = derivation;
  const ends = await follow(startingAt(units), pathOf(route), derivation);
  const view = await workspace.materialize(
    `SELECT DISTINCT unit, t FROM ${ends} WHERE t <> ${text(UNKNOWN_KEY)}`,
  );
  const [{ isList, count }] = await workspace.rows<{ isList: boolean; count: number }>(
    `SELECT count(*) > count(DISTINCT unit) AS isList, count(DISTINCT t) AS count FROM ${view}`,
  );
  if (count > MOST_VALUES) {
    const what = `a path in "by" or "where" with more than ${MOST_VALUES} different values`;
    throw new QuadcubeError('unsupported', `On Spark, ${what} is not supported. Use a query.`);
  }
  const heading = await fetchHeading(view, facts, derivation);
  const { dictionary } = heading.snapshot;
  const codes = Array.from(heading.nodes).flatMap((node, rank) =>
    node === 0 ? [] : [[dictionary.term(node), rank - 1]],
  );
  const coded = `(SELECT * FROM ${view} JOIN ${await table(['t', 'code'], codes, workspace)} USING (t))`;
  return newColumn({ name, isList, heading }, { code: 'int(code)' }, coded);
}

async function fetchHeading(
  view: string,
  facts: Facts,
  { snapshot, workspace }: Derivation,
): Promise<Heading> {
  const keyed = withKeys(`(SELECT DISTINCT t AS unit, t FROM ${view})`, facts, snapshot);
  const statements = await workspace.rows<Statement>(
    `SELECT unit AS s, ${text(iri(qc.key))} AS p, t AS o FROM ${keyed}
    UNION SELECT s, p, o FROM ${snapshot.quads(LABELS.map(iri))} WHERE s IN (SELECT t FROM ${view})`,
  );
  const own = embed([], statements);
  const keys = statements.filter(({ p }) => p === iri(qc.key));
  const ids = (end: (key: Statement) => Term) =>
    Uint32Array.from(keys, (key) => own.dictionary.find(end(key)));
  return new Heading(
    own,
    ids(({ s }) => s),
    ids(({ o }) => o),
  );
}
