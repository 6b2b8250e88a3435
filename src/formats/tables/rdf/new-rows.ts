/** Which rows of a table's files are new and what names them. Refuses those that cannot be added. */
import { iri } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { mapIds, sequence } from '../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../store/dictionary/dictionary.js';
import type { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { columnNamed, type TableDescription } from '../description.js';
import type { Column, PackedTexts, Table } from '../table.js';
import { contentHash, fingerprintsOf } from './fingerprints.js';
import type { HeldTable } from './held/held-table.js';
import { keyTexts } from './key-texts.js';
import { KnownRows, newFlags, type FileRows, type SomeRows } from './held/known-rows.js';
import { keyTypeOf } from './link-targets.js';
import { alreadyLoaded, equalRows, keylessRow, readOtherwise } from './messages.js';
import { rowNamespaceOf } from './names.js';
import { nodesOf, type RowPlan } from './write-rows.js';

export interface FileToAdd {
  name: string;
  table: Table;
  /** The same file as the table's earlier settings read it, if it has new ones. */
  former?: Table;
  /** Whether only a definition names it, which may well be loaded again and again. */
  isImplied: boolean;
}

export class NewRows {
  readonly known: KnownRows;
  readonly warnings: Warning[] = [];
  /** Those of this load's files so far. */
  private readonly hashes = new Set<string>();

  private readonly textsOf = (column: Column): PackedTexts => {
    const target = this.targets.get(column.header);
    return keyTexts(column, target && keyTypeOf(target));
  };

  /** `targets` are by the header that links to them. `present` are the held rows that need no writing. */
  constructor(
    private readonly dictionary: Dictionary,
    private readonly description: TableDescription,
    private readonly targets: Map<string, TableDescription>,
    held: HeldTable,
    private readonly present: TupleIndex,
  ) {
    this.known = new KnownRows(description, dictionary);
    const fingerprints = fingerprintsOf(held, this.textsOf);
    this.known.addHeld({ table: held, nodes: held.nodes, fingerprints });
  }

  /** Nothing for a file whose rows are all there. */
  plan(file: FileToAdd): RowPlan | undefined {
    const { description } = this;
    const { name, table } = file;
    const plan: RowPlan = { description, table, names: '', links: new Map() };
    for (const [header, target] of this.targets)
      plan.links.set(header, {
        class: target.class,
        keys: this.textsOf(columnNamed(table, header)!),
      });
    const rows = { name, table, fingerprints: fingerprintsOf(table, this.textsOf) };
    const key = columnNamed(table, description.key);
    const equal = key ? this.nameByKey(plan, rows, key) : this.nameByHash(plan, rows, file.former);

    if (table.rows > 0 && plan.held?.includes(0) === false) {
      if (!file.isImplied) this.warnings.push(alreadyLoaded(description, name));
      return undefined;
    }
    this.warnings.push(...table.warnings);
    if (equal) this.warnings.push(equalRows(description, name, equal));
    return plan;
  }

  private nameByKey(plan: RowPlan, rows: FileRows, key: Column): SomeRows | undefined {
    const { lines } = rows.table;
    if (key.codes.includes(0))
      throw keylessRow(rows.name!, lines[key.codes.indexOf(0)], key.header);
    plan.names = keyTexts(key);
    const nodes = mapIds(sequence(lines.length), nodesOf(plan, this.dictionary));
    const held = (plan.held = this.known.addKeyed({ ...rows, nodes }));
    nodes.forEach((node, row) => (held[row] |= Number(this.present.has(node))));
    const count = held.reduce((sum, flag) => sum + flag, 0);
    return count === 0 ? undefined : { count, line: lines[held.indexOf(1)] };
  }

  private nameByHash(
    plan: RowPlan,
    rows: FileRows,
    former: Table | undefined,
  ): SomeRows | undefined {
    const { known } = this;
    const hash = (plan.names = contentHash(rows.fingerprints));
    const twin = known.twinOf(rows.fingerprints);
    plan.held = this.presentAs(plan, twin ?? hash);
    // The twin's rows may be in another order, so its names are for all rows or for none.
    if (twin !== undefined && plan.held?.includes(0) !== false)
      plan.held = this.presentAs(plan, hash);
    this.hashes.add(hash);
    if (twin !== undefined || plan.held?.includes(1)) return undefined;
    if (former && known.twinOf(fingerprintsOf(former, this.textsOf)) !== undefined)
      throw readOtherwise(this.description, rows.name!);
    return known.addNumbered(rows, hash);
  }

  /** Marks the rows that are there under this hash, unless it is plain that none is. */
  private presentAs(plan: RowPlan, names: string): Uint8Array | undefined {
    if (this.hashes.has(names)) return newFlags(plan.table.rows).fill(1);
    if (this.dictionary.find(iri(`${rowNamespaceOf(this.description)}${names}-1`)) === 0)
      return undefined;
    const nodeOf = nodesOf({ ...plan, names }, this.dictionary);
    const flags = newFlags(plan.table.rows);
    for (let row = 0; row < flags.length; row++) flags[row] = Number(this.present.has(nodeOf(row)));
    return flags;
  }
}
