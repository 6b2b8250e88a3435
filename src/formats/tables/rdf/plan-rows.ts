/** Checks the tables of a load against each other and the dataset, before any row is written. */
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { FragmentBuilder, type Fragment } from '../../../store/change/fragment.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { columnNamed, storedTables, type TableDescription } from '../description.js';
import { heldNodes, readHeldTable } from './held/held-table.js';
import { countUses, keysTakenForMissing, removeStatedKeys, stateKeys } from './link-targets.js';
import { NewRows, type FileToAdd } from './new-rows.js';
import { writeDescription } from './schema-triples.js';
import { roomFor, type RowPlan } from './write-rows.js';

export interface TablesToAdd {
  tables: { description: TableDescription; files: FileToAdd[] }[];
  graph?: Term;
  /** Whether a row counts as there in any graph, as in a cube, or only in the one that is loaded into. */
  inAnyGraph: boolean;
}

export interface PlannedRows {
  plans: RowPlan[];
  room: ReturnType<typeof roomFor>;
  /** All but the rows' triples. */
  fragment: Fragment;
  warnings: Warning[];
}

export function planRows(snapshot: Snapshot, input: TablesToAdd): PlannedRows {
  const builder = new FragmentBuilder(snapshot.dictionary.fork());
  const { dictionary } = builder;
  const graph = input.graph ? dictionary.intern(input.graph) : DEFAULT_GRAPH;
  // A table of this load hides the stored one of its name.
  const tables = [...input.tables.map(({ description }) => description), ...storedTables(snapshot)];
  /** By table, the nodes of its rows with a key. */
  const keyed = new Map<string, TupleIndex>();
  const warnings: Warning[] = [];

  const plans = input.tables.flatMap(({ description, files }) => {
    writeDescription(snapshot, builder, description, graph);
    const held = readHeldTable(snapshot, description, tables);
    const present = input.inAnyGraph
      ? held.nodes
      : heldNodes(snapshot, description, GraphScope.of([graph]));
    const targets = targetsOf(description, tables);
    const rows = new NewRows(dictionary, description, targets, held, TupleIndex.of(present));
    const own = files.flatMap((file) => rows.plan(file) ?? []);
    keyed.set(description.name, rows.known.nodes);
    warnings.push(...rows.warnings);
    return own;
  });
  const arrived = [...keyed.values()];
  removeStatedKeys(snapshot, builder, (node) => arrived.some((nodes) => nodes.has(node)));

  for (const { description: table, table: rows, links, held } of plans) {
    for (const [header, target] of targetsOf(table, tables)) {
      if (!keyed.has(target.name))
        keyed.set(target.name, TupleIndex.of(heldNodes(snapshot, target)));
      const uses = countUses(columnNamed(rows, header)!, held);
      const link = { table, header, target, keys: links.get(header)!.keys, uses };
      const nodes = keyed.get(target.name)!;
      warnings.push(...stateKeys(builder, link, nodes, graph));
      warnings.push(...keysTakenForMissing(dictionary, link, nodes, rows.missingWords ?? []));
    }
  }
  return { plans, room: roomFor(plans), fragment: builder.finish(), warnings };
}

/** By the header that links to them. */
export function targetsOf(table: TableDescription, tables: TableDescription[]) {
  const targets = new Map<string, TableDescription>();
  for (const { header, link } of table.columns) {
    if (link === undefined) continue;
    const target = tables.find(({ name }) => name === link);
    if (target?.key === undefined) {
      const problem = `The column "${header}" of ${table.name} links to the table ${link}`;
      throw new QuadcubeError(
        'invalid',
        `${problem}, which the dataset no longer holds with a key.`,
      );
    }
    targets.set(header, target);
  }
  return targets;
}
