/** Making new segments, and a snapshot of them. */
import { isDeepStrictEqual } from 'node:util';
import type { Term } from '../../rdf/term.js';
import { summarize } from '../components/filters.js';
import type { Partitions } from '../components/partitions.js';
import { placeComponents } from '../components/placement.js';
import { newName } from '../connect/cluster.js';
import { list, text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Layout } from './layout.js';
import { SCHEMAS } from './schemas.js';
import {
  DEFAULT_GRAPH,
  sizeOf,
  SparkSnapshot,
  type Segment,
  type SparkSnapshotData,
} from './snapshot.js';
import type { Table } from './table.js';

/** Each is one more scan in every query, so a snapshot with more has some of them written anew as one. */
const MOST_SEGMENTS = 12;

/** The share of quads outside the table by component from which all are placed anew. */
const MOST_UNPLACED = 1 / 4;

const IS_DEFAULT = `g = ${text(DEFAULT_GRAPH)}`;

/** The rows of each predicate. `quads` is a SELECT. */
export async function countPredicates(
  quads: Sql,
  workspace: Workspace,
): Promise<Map<Term, number>> {
  const rows = await workspace.rows<{ p: Term; quads: number }>(
    `SELECT p, count(*) AS quads FROM (${quads}) GROUP BY p`,
  );
  return new Map(rows.map(({ p, quads }) => [p, quads]));
}

/**
 * Stores the distinct rows of a SELECT, which a property table reads twice. `expected` says roughly how
 * common each predicate is. Whether that is rare is judged by `size`, by default that of the table itself.
 */
export async function writeTable(
  quads: Sql,
  expected: ReadonlyMap<Term, number>,
  layout: Layout,
  workspace: Workspace,
  { size, partitions }: { size?: number; partitions?: Partitions },
): Promise<Table> {
  const schema = SCHEMAS[layout.schema];
  const commonest = [...expected].sort(([, a], [, b]) => b - a).slice(0, schema.mostOwn);
  const fewest = schema.fewestOwn?.(size ?? [...expected.values()].reduce((a, b) => a + b)) ?? 0;
  const own = commonest.filter(([, count]) => count >= fewest).map(([predicate]) => predicate);
  const single = layout.schema === 'pt' ? await singleValued(quads, own, workspace) : [];
  const table = { name: newName(), layout, own, single, ...(partitions && { partitions }) };
  await workspace.write(table, quads);
  return table;
}

/** As `writeTable`. No quads give no segment. */
export async function writeSegment(
  quads: Sql,
  expected: ReadonlyMap<Term, number>,
  layout: Layout,
  workspace: Workspace,
  partitions?: Partitions,
): Promise<Segment[]> {
  if (expected.size === 0) return [];
  const table = await writeTable(quads, expected, layout, workspace, { partitions });
  const rows = await workspace.rows<{ p: Term; quads: number; unnamed: number }>(
    `SELECT p, count(*) AS quads, count_if(${IS_DEFAULT}) AS unnamed
    FROM (${SCHEMAS[layout.schema].scan(table)}) GROUP BY p`,
  );
  const counts: Segment['counts'] = {};
  for (const { p, quads, unnamed } of rows) counts[p] = [quads, unnamed];
  return rows.length === 0 ? [] : [{ table, counts, hidden: [] }];
}

/** Components are found in all of the data, so a write stores its quads by subject until they are many. */
async function placed(data: Omit<SparkSnapshotData, 'namedGraphs'>, workspace: Workspace) {
  const { layout, segments } = data;
  if (layout.partition !== 'component') return data;
  const all = new SparkSnapshot({ ...data, namedGraphs: 0 });
  const others = segments.filter(
    ({ table }) => !table.partitions || !isDeepStrictEqual(table.layout, layout),
  );
  if (sizeOf(others) <= all.size * MOST_UNPLACED) return data;
  const { quads, partitions } = await placeComponents(all.quads(), all.predicates, workspace);
  const [segment] = await writeSegment(quads, all.predicates, layout, workspace, partitions);
  const table = { ...segment.table, partitions: await summarize(segment.table, workspace) };
  return { ...data, segments: [{ ...segment, table }] };
}

/** Counts the graphs, unless told. It first joins segments if they are too many or not in the layout. */
export async function assemble(
  data: Omit<SparkSnapshotData, 'namedGraphs'>,
  workspace: Workspace,
  knownGraphs?: number,
): Promise<SparkSnapshot> {
  data = await placed(data, workspace);
  let draft = new SparkSnapshot({ ...data, namedGraphs: knownGraphs ?? 0 });
  const isMixed = data.segments.some(({ table }) => !isDeepStrictEqual(table.layout, data.layout));
  if (isMixed || data.segments.length > MOST_SEGMENTS) {
    const joined = isMixed ? data.segments : smallest(data.segments);
    const part = new SparkSnapshot({ ...draft.data, segments: joined });
    const quads = `SELECT * FROM ${part.quads()}`;
    const segments = [
      ...data.segments.filter((segment) => !joined.includes(segment)),
      ...(await writeSegment(quads, part.predicates, data.layout, workspace)),
    ];
    draft = new SparkSnapshot({ ...draft.data, segments });
  }
  if (knownGraphs !== undefined || draft.size === draft.defaultGraphTriples) return draft;
  const graphs = `SELECT DISTINCT g FROM ${draft.quads()} WHERE NOT ${IS_DEFAULT}`;
  const rows = await workspace.rows<{ filled: Term | null; count: number }>(
    `SELECT IF(g IN ${list(draft.emptyGraphs)}, g, NULL) AS filled, count(*) AS count
    FROM (${graphs}) GROUP BY 1`,
  );
  const namedGraphs = rows.reduce((sum, { count }) => sum + count, 0);
  const filled = rows.flatMap((row) => row.filled ?? []);
  return new SparkSnapshot({ ...draft.data, namedGraphs }).withEmptyGraphs([], filled);
}

/** The smaller half, and each other that is no larger than all below it. So small writes leave a large table alone. */
function smallest(segments: Segment[]): Segment[] {
  const sorted = segments.toSorted((a, b) => sizeOf([a]) - sizeOf([b]));
  let count = Math.ceil(sorted.length / 2);
  while (count < sorted.length && sizeOf([sorted[count]]) <= sizeOf(sorted.slice(0, count)))
    count++;
  return sorted.slice(0, count);
}

async function singleValued(quads: Sql, own: Term[], workspace: Workspace): Promise<Term[]> {
  const rows = await workspace.rows<{ p: Term }>(
    `SELECT DISTINCT p FROM (SELECT p FROM (${quads}) WHERE p IN ${list(own)}
      GROUP BY s, p, g HAVING min(o) <> max(o))`,
  );
  const several = new Set(rows.map(({ p }) => p));
  return own.filter((predicate) => !several.has(predicate));
}
