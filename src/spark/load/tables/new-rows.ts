/** Which rows of a table's files are new and what names them: `formats/tables/rdf/new-rows.ts` in SQL. */
import type { TableDescription } from '../../../formats/tables/description.js';
import { HASH_LENGTH } from '../../../formats/tables/rdf/fingerprints.js';
import * as messages from '../../../formats/tables/rdf/messages.js';
import { rowNamespaceOf } from '../../../formats/tables/rdf/names.js';
import type { FileToAdd } from '../../../formats/tables/rdf/new-rows.js';
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { iri, type Term } from '../../../rdf/term.js';
import type { Warning } from '../../../rdf/warnings.js';
import { instancesOf } from '../../build/facts.js';
import type { Source } from '../../build/source.js';
import { unionAll } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { printsOf, rowsOf, type FileRows } from './row-triples.js';
import { rowNameOf } from './terms.js';

export interface Loading {
  source: Source;
  workspace: Workspace;
  /** Where a row counts as there. Without it, in any graph. */
  graph?: Term;
  warn: (warning: Warning) => void;
}

/** A file's rows as `n`, `s`, `p` and `o`, without the `old` ones that need no writing. */
interface Named {
  triples: Sql;
  old: number;
  equal?: SomeRows;
}

interface SomeRows {
  count: number;
  n: number;
}

/** It tells some rows apart from others, in any order. */
const SUM = `concat(count(*), ' ', coalesce(sum(CAST(xxhash64(print) AS DECIMAL(20))), 0))`;

export class NewRows {
  /** SELECTs of the rows so far: `s`, `print`, the `file` by its place or -1 if held, and `n` in it. */
  private readonly known: Sql[] = [];
  private readonly files: (FileRows & { name: string })[] = [];
  /** The hash that names a file's rows, by their `SUM`. */
  private twins: Map<string, string> | undefined;
  private readonly hashes = new Set<string>();
  /** The held rows `s` that need no writing. */
  private readonly present: Sql | undefined;

  /** Whether the table has just one file, and so nothing to compare that with. */
  private readonly isAlone: boolean;

  constructor(
    private readonly description: TableDescription,
    private readonly targets: Map<string, TableDescription>,
    private readonly loading: Loading,
    { isHeld, files }: { isHeld: boolean; files: number },
  ) {
    this.isAlone = !isHeld && files === 1;
    if (!isHeld) return;
    const { source, graph } = loading;
    const typed = instancesOf(source, iri(description.class));
    this.present = `SELECT DISTINCT s FROM (${typed}) WHERE ${graph ? `g = ${text(graph)}` : 'true'}`;
    const properties = description.columns.map(({ property }) => iri(property));
    const triples = `SELECT s, p, min(o) AS o FROM ${source.quads(properties)} SEMI JOIN (${typed}) USING (s) GROUP BY s, p
      UNION ALL SELECT DISTINCT s, ${text(TYPE)}, ${text(iri(description.class))} FROM (${typed})`;
    this.known.push(`SELECT s, print, -1 AS file, 0L AS n FROM (${printsOf(triples, 's')})`);
  }

  /** The new rows as a SELECT of `n`, `s`, `p` and `o`, and their number. Nothing if all are there. */
  async plan(file: FileToAdd): Promise<{ triples: Sql; rows: number } | undefined> {
    const { description, loading } = this;
    const rows = await rowsOf(file.table, description, this.targets, loading.workspace);
    this.files.push({ ...rows, name: file.name });
    const { triples, old, equal } = await (rows.keys
      ? this.byKey(rows, rows.keys)
      : this.byHash(rows, file));
    if (rows.rows > 0 && old === rows.rows) {
      if (!file.isImplied) loading.warn(messages.alreadyLoaded(description, file.name));
      return undefined;
    }
    file.table.warnings.forEach(loading.warn);
    if (equal?.count)
      loading.warn(
        messages.equalRows(description, file.name, { ...equal, line: rows.lineOf(equal.n) }),
      );
    return { triples, rows: rows.rows - old };
  }

  private async one<Row>(sql: Sql): Promise<Row> {
    return (await this.loading.workspace.rows<Row>(sql))[0];
  }

  private count(rows: Sql): Promise<SomeRows> {
    return this.one(`SELECT count(*) AS count, min(n) AS n FROM (${rows})`);
  }

  private async byKey(rows: FileRows, keys: Sql): Promise<Named> {
    const { description, files, known, present } = this;
    const file = files.length - 1;
    const prints = this.isAlone
      ? `SELECT id AS n, 0L AS print FROM range(1, ${rows.rows + 1})`
      : rows.prints;
    const own = await this.loading.workspace.materialize(
      `SELECT s, print, ${file} AS file, n, value FROM (${prints}) LEFT JOIN (${keys}) USING (n)`,
    );
    const before = unionAll([...known, `SELECT s, print, file, n FROM ${own}`]);
    const paired = `SELECT * FROM (SELECT *, lag(struct(file, n, print)) OVER (PARTITION BY s ORDER BY file, n) AS other
      FROM (${before}) WHERE s IS NOT NULL) WHERE file = ${file}`;
    const fault = await this.one<
      { n: number; value: string | null; file: number; m: number } | undefined
    >(
      `SELECT n, value, other.file, other.n AS m FROM ${own} LEFT JOIN (SELECT n, other FROM (${paired})) USING (n)
      WHERE s IS NULL OR other.file = ${file} OR other.print <> print ORDER BY s IS NOT NULL, n LIMIT 1`,
    );
    if (fault) {
      const at = { file: files[file].name, line: rows.lineOf(fault.n) };
      if (fault.value === null) throw messages.keylessRow(at.file, at.line, description.key!);
      const other = fault.file < 0 ? undefined : files[fault.file];
      const earlier = {
        file: other?.name,
        line: other?.lineOf(fault.m) ?? 0,
        isSame: fault.file === file,
      };
      throw messages.repeatedKey(description, fault.value, at, earlier);
    }
    const there = [...known.slice(present ? 1 : 0), ...(present ? [present] : [])];
    known.push(`SELECT s, print, file, n FROM ${own}`);
    const all = `SELECT n, s, p, o FROM (${rows.triples}) JOIN ${own} USING (n)`;
    if (there.length === 0) return { triples: all, old: 0 };
    const nodes = unionAll(there.map((some) => `SELECT s FROM (${some})`));
    const equal = await this.count(`SELECT n FROM ${own} SEMI JOIN (${nodes}) USING (s)`);
    return {
      triples: `SELECT n, s, p, o FROM (${all}) ANTI JOIN (${nodes}) USING (s)`,
      old: equal.count,
      equal,
    };
  }

  private async byHash(rows: FileRows, { name, former }: FileToAdd): Promise<Named> {
    const { description, known, hashes, present } = this;
    const { workspace } = this.loading;
    const nodeOf = (hash: string) =>
      `concat(${text(`<${rowNamespaceOf(description)}${hash}-`)}, n, '>')`;
    const hash = await rows.contentHash();
    const all = `SELECT n, ${nodeOf(hash)} AS s, p, o FROM (${rows.triples})`;
    if (this.isAlone) return { triples: all, old: 0 };

    const presentAs = async (names: string) => {
      if (hashes.has(names)) return rows.rows;
      const nodes = `SELECT n, ${nodeOf(names)} AS s FROM range(1, ${rows.rows + 1}) AS numbers(n)`;
      return present
        ? (await this.count(`SELECT n FROM (${nodes}) SEMI JOIN (${present}) USING (s)`)).count
        : 0;
    };
    const sumOf = async (prints: Sql) =>
      (await this.one<{ sum: string }>(`SELECT ${SUM} AS sum FROM (${prints})`)).sum;
    const twins = (this.twins ??= await this.heldSums());
    const prints = `SELECT * FROM ${await workspace.materialize(rows.prints)}`;
    const sum = await sumOf(prints);
    const twin = twins.get(sum);
    let old = await presentAs(twin ?? hash);
    // The twin's rows may be in another order, so its names are for all rows or for none.
    if (twin !== undefined && old < rows.rows) old = await presentAs(hash);
    hashes.add(hash);
    const triples =
      old > 0 && present ? `SELECT n, s, p, o FROM (${all}) ANTI JOIN (${present}) USING (s)` : all;
    if (twin !== undefined || old > 0) return { triples, old };
    if (former) {
      const earlier = await rowsOf(former, description, this.targets, workspace);
      if (twins.has(await sumOf(earlier.prints))) throw messages.readOtherwise(description, name);
    }
    twins.set(sum, hash);
    const alike = `SELECT n FROM (${prints}) SEMI JOIN (${unionAll(known)}) USING (print)`;
    const equal = known.length > 0 ? await this.count(alike) : undefined;
    known.push(`SELECT '' AS s, print, ${this.files.length - 1} AS file, n FROM (${prints})`);
    return { triples, old, equal };
  }

  private async heldSums(): Promise<Map<string, string>> {
    if (!this.present) return new Map();
    const hash = `left(${rowNameOf(this.description, 's')}, ${HASH_LENGTH})`;
    const sums = await this.loading.workspace.rows<{ sum: string; hash: string }>(
      `SELECT ${hash} AS hash, ${SUM} AS sum FROM (${this.known[0]}) GROUP BY 1 HAVING hash RLIKE '^[0-9a-f]+$'`,
    );
    return new Map(sums.map(({ sum, hash }) => [sum, hash]));
  }
}
