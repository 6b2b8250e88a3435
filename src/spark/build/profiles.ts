/** A fact's profile in a dimension is its values there. Facts of one profile get the same members. */
import type { Term } from '../../rdf/term.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { lambda } from '../expressions/syntax.js';
import { unionAll } from '../olap/tables.js';
import { text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Leg, Routes } from './routes.js';
import { endsOf, type Source } from './source.js';

export interface Profile {
  /** What the facts have in their dimension's column. */
  key: string;
  count: number;
  /** The first of them, and its values at the end of each of the `firstLegs`. */
  fact: Term;
  values: Term[][];
}

export const firstLegs = ({ legs }: Routes): Leg[] => legs.filter(({ after }) => !after);

/** A view with one row for each fact: `s`, and for dimension `d` the columns `key{d}` and `values{d}`. */
export async function profileFacts(
  source: Source,
  nodes: Sql,
  dimensions: Routes[],
  workspace: Workspace,
): Promise<string> {
  const legs = dimensions.flatMap(firstLegs);
  // Most legs are a single link, and those take one scan and no join.
  const links = legs.flatMap(({ path }) => onlyLink(path) ?? []);
  const rows = [
    `SELECT s, '' AS p, '' AS o FROM (${nodes})`,
    `SELECT s, p, o FROM ${source.quads(links)}`,
  ];
  for (const { path, predicate } of legs.filter(({ path }) => !onlyLink(path))) {
    const ways = await endsOf(source, nodes, path, workspace);
    rows.push(`SELECT unit, ${text(predicate)}, t FROM ${ways}`);
  }
  const sets = legs.map(
    ({ path, predicate }, i) =>
      `collect_set(o) FILTER (WHERE p = ${text(onlyLink(path) ?? predicate)}) AS leg${i}`,
  );
  const columns = dimensions.flatMap((routes, d) => {
    const own = firstLegs(routes).map((leg) => `leg${legs.indexOf(leg)}`);
    const { classOf } = routes;
    const classes = classOf ? own.map((set) => `transform(${set}, ${lambda(classOf)})`) : own;
    const json = (all: Sql[]) => `to_json(array(${all.map((set) => `sort_array(${set})`).join()}))`;
    return [`${json(classes)} AS key${d}`, `${classOf ? json(own) : "''"} AS values${d}`];
  });
  return workspace.materialize(`SELECT ${['s', ...columns].join(', ')} FROM (
    SELECT ${['s', ...sets].join(', ')} FROM (${unionAll(rows)}) GROUP BY s HAVING bool_or(p = ''))`);
}

/** Those of each dimension, by their first facts. A table's rows are then in the order of their file. */
export async function fetchProfiles(
  view: string,
  dimensions: number,
  workspace: Workspace,
): Promise<Profile[][]> {
  const found = Array.from({ length: dimensions }, (): Profile[] => []);
  if (dimensions === 0) return found;
  const stacked = found.map((_, d) => `${d}, key${d}, values${d}`).join(', ');
  const rows = await workspace.rows<{ d: number; key: string; count: number; first: string }>(
    `SELECT d, key, count(*) AS count, min(concat(lpad(length(s), 9, '0'), s, ' ', own)) AS first
    FROM ${view} LATERAL VIEW stack(${dimensions}, ${stacked}) AS d, key, own GROUP BY d, key`,
  );
  for (const { d, key, count, first } of rows.sort((a, b) => (a.first < b.first ? -1 : 1))) {
    const end = first.indexOf(' ');
    const values = JSON.parse(first.slice(end + 1) || key) as Term[][];
    found[d].push({ key, count, fact: first.slice(9, end), values });
  }
  return found;
}

function onlyLink(path: Path): Term | undefined {
  if (path.type === 'sequence' && path.paths.length === 1) return onlyLink(path.paths[0]);
  return path.type === 'link' ? path.predicate : undefined;
}
