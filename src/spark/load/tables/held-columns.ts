/** The columns of the tables that a dataset holds, read back from their triples. */
import { columnNamed, type TableDescription } from '../../../formats/tables/description.js';
import {
  newlyMissing,
  newlyMissingWords,
  NUMERAL_OR_DATE,
} from '../../../formats/tables/rdf/held/newly-missing.js';
import { LOAD_ANEW } from '../../../formats/tables/rdf/held/load-anew.js';
import { missingChangesType, missingKey, unfitKey } from '../../../formats/tables/rdf/messages.js';
import { MISSING_WORD } from '../../../formats/tables/typing/missing-words.js';
import { iri, type Term } from '../../../rdf/term.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { instancesOf } from '../../build/facts.js';
import type { Source } from '../../build/source.js';
import { list, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { cellTextSql, fits, keyedNodeSql, keyTextSql } from './terms.js';

/** A table as it is held, and as it is to be. */
export type TablePair = [old: TableDescription, table: TableDescription];

export class HeldColumns {
  constructor(
    private readonly source: Source,
    private readonly tables: TableDescription[],
    private readonly workspace: Workspace,
  ) {}

  /** A SELECT of s, p and g, and of the cell's text `value`. */
  cells(table: TableDescription, header: string): Sql {
    const { property, link } = columnNamed(table, header)!;
    const value = cellTextSql(
      'o',
      this.tables.find(({ name }) => name === link),
    );
    return `SELECT s, p, ${value} AS value, g FROM ${this.source.quads([iri(property)])}`;
  }

  /** Those that are not missing from now on. */
  kept(pair: TablePair, header: string): Sql {
    return `SELECT * FROM (${this.cells(pair[0], header)}) WHERE NOT (${isMissing(pair, header)})`;
  }

  async checkMissing(pair: TablePair, header: string, isLink: boolean): Promise<void> {
    const [old, table] = pair;
    const mayBeRetyped =
      !isLink &&
      columnNamed(table, header)!.type === 'string' &&
      table.settings?.columns?.[header]?.type === undefined;
    if (!newlyMissing(old, table, header) || (header !== table.key && !mayBeRetyped)) return;
    const [{ loses, areNumerals }] = await this.workspace.rows<Record<string, boolean | null>>(
      `SELECT bool_or(goes) AS loses, bool_and(${fits('value', NUMERAL_OR_DATE)}) FILTER (WHERE NOT goes) AS areNumerals
      FROM (SELECT value, ${isMissing(pair, header)} AS goes FROM (${this.cells(old, header)}))`,
    );
    if (loses && header === table.key) throw missingKey(table);
    if (loses && areNumerals) throw missingChangesType(table, header);
  }

  /** A SELECT of each row's `old` node, and its `new` one under the table's key. */
  async newNames(pair: TablePair): Promise<Sql> {
    const { source, workspace } = this;
    const table = pair[1];
    const key = columnNamed(table, table.key);
    if (!key) {
      // Without a key, a row is named by its place in its file, which the warehouse does not keep.
      const problem = `Taking the key from the held table ${table.name} is not offered on Spark`;
      throw new QuadcubeError(
        'unsupported',
        `${problem}. Name its key, or load it again ${LOAD_ANEW}.`,
      );
    }
    const names =
      await workspace.materialize(`SELECT s AS old, value, ${keyedNodeSql(table, keyTextSql('value', key.type))} AS new
      FROM (SELECT DISTINCT s FROM (${instancesOf(source, iri(table.class))}))
      LEFT JOIN (SELECT s, min(value) AS value FROM (${this.kept(pair, key.header)}) GROUP BY s) USING (s)`);
    const [fault] = await workspace.rows<{ old: Term; value: string | null; other: Term }>(
      `SELECT old, value, other FROM (
        SELECT *, lag(old) OVER (PARTITION BY coalesce(new, old) ORDER BY length(old), old) AS other FROM ${names})
      WHERE value IS NULL OR other IS NOT NULL ORDER BY length(old), old LIMIT 1`,
    );
    if (!fault) return `SELECT old, new FROM ${names}`;
    throw fault.value === null
      ? unfitKey(table, [fault.old])
      : unfitKey(table, [fault.other, fault.old], fault.value);
  }
}

function isMissing([old, table]: TablePair, header: string): Sql {
  const { losesWords, spelled } = newlyMissingWords(old, table, header);
  const key = keyTextSql('value', columnNamed(table, header)!.type);
  const isListed = spelled.size > 0 ? `${key} IN ${list([...spelled])}` : 'false';
  return losesWords ? `${fits('value', MISSING_WORD)} OR ${isListed}` : isListed;
}
