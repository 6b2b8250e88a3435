/** Decides which rows of a load's files are new and what names them, and refuses those that cannot be added. */
import { QuadcubeError } from '../../../rdf/errors.js';
import { iri, type Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { mapIds, sequence } from '../../../store/buffers.js';
import { FragmentBuilder, type Fragment } from '../../../store/change/fragment.js';
import { GraphScope } from '../../../store/graph-scope.js';
import { DEFAULT_GRAPH } from '../../../store/slice.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { TupleIndex } from '../../../store/tuple-index.js';
import { columnNamed, storedTables, type TableDescription } from '../description.js';
import type { Column, Table } from '../table.js';
import { contentHash, fingerprintsOf } from './fingerprints.js';
import { heldNodes, readHeldTable } from './held-table.js';
import { keyTexts } from './key-texts.js';
import { KnownRows, newFlags, type SomeRows } from './known-rows.js';
import { countUses, keyTypeOf, removeStatedKeys, stateKeys } from './link-targets.js';
import { rowNamespaceOf } from './names.js';
import { writeDescription } from './schema-triples.js';
import { nodesOf, type RowPlan } from './write-rows.js';

export interface FileToAdd {
  name: string;
  table: Table;
  /** The same file as the table's earlier settings read it, if it has new ones. */
  former?: Table;
  /** Whether only a definition names it, which may well be loaded again and again. */
  isImplied: boolean;
}

export interface TablesToAdd {
  tables: { description: TableDescription; files: FileToAdd[] }[];
  graph?: Term;
  /** Whether a row counts as there in any graph, as in a cube, or only in the one that is loaded into. */
  inAnyGraph: boolean;
}

export interface PlannedRows {
  plans: RowPlan[];
  /** All but the rows' triples. */
  fragment: Fragment;
  warnings: Warning[];
}

export function planRows(snapshot: Snapshot, input: TablesToAdd): PlannedRows {
  return new Planner(snapshot, input).run();
}

class Planner {
  private readonly builder: FragmentBuilder;
  private readonly graph: number;
  /** By name: the stored ones, and those of this load in their place. */
  private readonly tables: Map<string, TableDescription>;
  private readonly keyedNodes = new Map<string, TupleIndex>();
  private readonly warnings: Warning[] = [];

  constructor(
    private readonly snapshot: Snapshot,
    private readonly input: TablesToAdd,
  ) {
    this.builder = new FragmentBuilder(snapshot.dictionary.fork());
    this.graph = input.graph ? this.builder.dictionary.intern(input.graph) : DEFAULT_GRAPH;
    const all = [...storedTables(snapshot), ...input.tables.map(({ description }) => description)];
    this.tables = new Map(all.map((table) => [table.name, table]));
  }

  run(): PlannedRows {
    const { snapshot, builder, warnings } = this;
    const plans = this.input.tables.flatMap(({ description, files }) => {
      writeDescription(snapshot, builder, description, this.graph);
      return this.planTable(description, files);
    });
    const arrived = [...this.keyedNodes.values()];
    removeStatedKeys(snapshot, builder, (node) => arrived.some((nodes) => nodes.has(node)));
    for (const plan of plans) for (const header of plan.links.keys()) this.checkLink(plan, header);
    return { plans, fragment: builder.finish(), warnings };
  }

  private planTable(description: TableDescription, files: FileToAdd[]): RowPlan[] {
    const { snapshot, input } = this;
    const { dictionary } = this.builder;
    const textsOf = (column: Column) => {
      const target = this.targetOf(description, column.header);
      return keyTexts(column, target && keyTypeOf(target));
    };
    const known = new KnownRows(description, dictionary);
    const held = readHeldTable(snapshot, description, [...this.tables.values()]);
    known.addHeld({ table: held, nodes: held.nodes, fingerprints: fingerprintsOf(held, textsOf) });
    const present = TupleIndex.of(
      input.inAnyGraph ? held.nodes : heldNodes(snapshot, description, GraphScope.of([this.graph])),
    );
    if (description.key !== undefined) this.keyedNodes.set(description.name, known.nodes);

    const hashes = new Set<string>();
    return files.flatMap((file): RowPlan[] => {
      const { name, table } = file;
      const rows = { name, table, fingerprints: fingerprintsOf(table, textsOf) };
      const plan: RowPlan = { description, table, names: '', links: new Map() };
      for (const column of table.columns) {
        const target = this.targetOf(description, column.header);
        if (target) plan.links.set(column.header, { class: target.class, keys: textsOf(column) });
      }
      const markPresent = (flags: Uint8Array, nodeOf: (row: number) => number) =>
        flags.forEach((_, row) => (flags[row] |= Number(present.has(nodeOf(row)))));

      const key = columnNamed(table, description.key);
      let equal: SomeRows | undefined;
      if (key) {
        refuseMissingKey(file, key);
        plan.names = keyTexts(key);
        const nodes = mapIds(sequence(table.rows), nodesOf(plan, dictionary));
        plan.held = known.addKeyed({ ...rows, nodes });
        markPresent(plan.held, (row) => nodes[row]);
        equal = flaggedRows(plan.held, table);
      } else {
        const hash = (plan.names = contentHash(rows.fingerprints));
        const twin = known.twinOf(rows.fingerprints);
        const presentAs = (names: string) => {
          const flags = newFlags(table.rows).fill(Number(hashes.has(names)));
          if (this.hasRowsOf(description, names))
            markPresent(flags, nodesOf({ ...plan, names }, dictionary));
          return flags;
        };
        plan.held = presentAs(twin ?? hash);
        if (twin !== undefined && twin !== hash && !plan.held.every(Boolean))
          plan.held = presentAs(hash);
        if (twin === undefined && !plan.held.includes(1)) {
          const former = file.former && fingerprintsOf(file.former, textsOf);
          if (former && known.twinOf(former) !== undefined) throw readOtherwise(name, description);
          equal = known.addNumbered(rows, hash);
        }
        hashes.add(hash);
      }

      if (table.rows > 0 && plan.held?.every(Boolean)) {
        if (!file.isImplied) this.warnings.push(loadedAlready(description, name));
        return [];
      }
      this.warnings.push(...table.warnings);
      if (equal) this.warnings.push(equalRows(description, name, equal));
      return [plan];
    });
  }

  private hasRowsOf(table: TableDescription, hash: string): boolean {
    return this.snapshot.dictionary.find(iri(`${rowNamespaceOf(table)}${hash}-1`)) !== 0;
  }

  private targetOf(table: TableDescription, header: string): TableDescription | undefined {
    const link = columnNamed(table, header)?.link;
    if (link === undefined) return undefined;
    const target = this.tables.get(link);
    if (target?.key !== undefined) return target;
    const problem = `The column "${header}" of ${table.name} links to the table ${link}`;
    throw new QuadcubeError('invalid', `${problem}, which the dataset no longer holds with a key.`);
  }

  private checkLink({ description, table, links, held }: RowPlan, header: string): void {
    const target = this.targetOf(description, header)!;
    if (!this.keyedNodes.has(target.name))
      this.keyedNodes.set(target.name, TupleIndex.of(heldNodes(this.snapshot, target)));
    const rows = this.keyedNodes.get(target.name)!;
    const { keys } = links.get(header)!;
    const uses = countUses(columnNamed(table, header)!, held);
    const link = { table: description, header, target, keys, uses };
    this.warnings.push(...stateKeys(this.builder, link, rows, this.graph));
  }
}

function flaggedRows(flags: Uint8Array, { lines }: Table): SomeRows | undefined {
  const count = flags.reduce((sum, flag) => sum + flag, 0);
  return count === 0 ? undefined : { count, line: lines[flags.indexOf(1)] };
}

function refuseMissingKey({ name, table }: FileToAdd, { header, codes }: Column): void {
  const row = codes.indexOf(0);
  if (row < 0) return;
  const line = table.lines[row];
  const message = `The row on line ${line} of ${name} has no value in its key, "${header}".`;
  throw new QuadcubeError('invalid', message, { line });
}

function readOtherwise(file: string, { name }: TableDescription): QuadcubeError {
  const problem = `The table ${name} holds the rows of ${file} as other settings read them, so they would count twice`;
  return new QuadcubeError('invalid', `${problem}. Load with "replace", or into a new dataset.`);
}

function loadedAlready({ name }: TableDescription, file: string): Warning {
  const message = `The table ${name} has all rows of a file already, so that file adds nothing.`;
  return { code: 'already-loaded', message, count: 1, example: file };
}

function equalRows({ name, key }: TableDescription, file: string, rows: SomeRows): Warning {
  const outcome =
    key === undefined
      ? 'They count as further facts. If the file is a later export of the same data, load it with "replace".'
      : 'They have the same keys, so only the other rows were added.';
  const message = `Rows of ${file} equal rows that the table ${name} has already. ${outcome}`;
  return { code: 'equal-rows', message, count: rows.count, example: `line ${rows.line}` };
}
