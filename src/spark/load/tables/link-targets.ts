/** The targets of links that have no row: `formats/tables/rdf/link-targets.ts` in SQL. */
import { columnNamed } from '../../../formats/tables/description.js';
import { KEY_FORMS, keyTypeOf } from '../../../formats/tables/rdf/link-targets.js';
import {
  keyReadAsMissing,
  linksWithoutTarget,
  type LinkColumn,
} from '../../../formats/tables/rdf/messages.js';
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { choose } from '../../expressions/syntax.js';
import { table } from '../../olap/tables.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { cellTextSql, fits, keyedNodeSql, literalSql } from './terms.js';

export const KEY = iri(qc.key);

/** For the `n` of held rows. Those of one file without a key are then in its order. */
export const HELD_ORDER: Sql = 'struct(length(s), s)';

export interface Links extends LinkColumn {
  /** A SELECT of the target `o` of each row, and of `n`, by which the example is the first. */
  links: Sql;
  /** A SELECT of the target table's rows `s`. */
  rows: Sql;
}

export const propertyOf = ({ table, header }: LinkColumn): Term =>
  iri(columnNamed(table, header)!.property);

/** A SELECT of the quads that give each target without a row its key, if there are any. */
export async function stateKeys(
  link: Links,
  graph: Term,
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<Sql | undefined> {
  const dangling = `SELECT o, n, ${cellTextSql('o', link.target)} AS key FROM (${link.links}) ANTI JOIN (${link.rows}) ON o = s`;
  const [{ count, example }] = await workspace.rows<{ count: number; example: string }>(
    `SELECT count(*) AS count, min_by(key, n) AS example FROM (${dangling})`,
  );
  if (count === 0) return undefined;
  warn({ ...linksWithoutTarget(link), count, example });
  const type = keyTypeOf(link.target)!;
  const form = KEY_FORMS[type];
  const value = choose(
    [form !== undefined && [fits('key', form), literalSql('key', type)]],
    literalSql('key', 'string'),
  );
  const quads = `SELECT DISTINCT o AS s, ${text(KEY)} AS p, ${value} AS o, ${text(graph)} AS g FROM (${dangling})`;
  return `SELECT * FROM ${await workspace.materialize(quads)}`;
}

/** `words` are those that a file of so many new `rows` read as no value. `NA` may be Namibia. */
export async function keysTakenForMissing(
  link: Links,
  { words, rows }: { words: string[]; rows: number },
  workspace: Workspace,
): Promise<Warning[]> {
  if (words.length === 0) return [];
  const given = await table(
    ['word'],
    words.map((word) => [word]),
    workspace,
  );
  const keys = await workspace.rows<{ word: string }>(
    `SELECT word FROM ${given} SEMI JOIN (${link.rows}) ON s = ${keyedNodeSql(link.target, 'word')}`,
  );
  const example = words.find((word) => keys.some((key) => key.word === word));
  if (example === undefined) return [];
  const [{ filled }] = await workspace.rows<{ filled: number }>(
    `SELECT count(*) AS filled FROM (${link.links})`,
  );
  return filled < rows ? [{ ...keyReadAsMissing(link), count: rows - filled, example }] : [];
}
