/** The operations that name quads, by themselves or by a pattern. */
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import type { DatasetClause } from '../../sparql/algebra/algebra.js';
import type { Modify, QuadTemplate } from '../../sparql/algebra/update.js';
import { changesAskedFor, type DataOperation } from '../../sparql/update/data-only.js';
import { notDeleted } from '../../sparql/update/undeleted.js';
import { isNodeSql } from '../expressions/term-parts.js';
import { guessingNumbers } from '../expressions/time/guess.js';
import { translateTemplate } from '../query/translate.js';
import { list, text, type Sql } from '../sql/text.js';
import type { Staged } from '../warehouse/change.js';
import { DEFAULT_GRAPH } from '../warehouse/snapshot.js';
import type { SparkTransaction } from './transaction.js';

export interface ModifyOptions {
  /** Takes the place of USING and USING NAMED. */
  dataset?: DatasetClause;
  unionDefaultGraph: boolean;
  warn: (warning: Warning) => void;
}

const UNNAMED = text(DEFAULT_GRAPH);

/** Of operations that all insert, or all delete. */
export async function changeData(
  operations: DataOperation[],
  transaction: SparkTransaction,
): Promise<void> {
  const columns: Record<'s' | 'p' | 'o' | 'g', Term[]> = { s: [], p: [], o: [], g: [] };
  const counts = new Map<Term, number>();
  for (const [, s, p, o, g = DEFAULT_GRAPH] of changesAskedFor(operations)) {
    columns.s.push(s);
    columns.p.push(p);
    columns.o.push(o);
    columns.g.push(g);
    counts.set(p, (counts.get(p) ?? 0) + 1);
  }
  if (counts.size === 0) return;
  const quads = `SELECT s, p, o, g FROM ${await transaction.workspace.upload(columns)}`;
  const kind = operations[0].type === 'insert-data' ? 'added' : 'removed';
  await transaction.change({ [kind]: { quads, counts } });
}

/** https://www.w3.org/TR/sparql11-update/#deleteInsert. The pattern is matched once, into files. */
export async function modify(
  operation: Modify,
  transaction: SparkTransaction,
  options: ModifyOptions,
): Promise<void> {
  const { snapshot, workspace } = transaction;
  const rowsOf = (kind: string, quads: QuadTemplate[]) =>
    quads.map(({ subject: s, predicate: p, object: o, graph: g = DEFAULT_GRAPH }) => ({
      s,
      p,
      o,
      g,
      kind,
    }));
  const template = [...rowsOf('removed', operation.delete), ...rowsOf('added', operation.insert)];
  if (template.length === 0) return;

  const dataset = options.dataset ?? operation.dataset;
  const defaultGraphs = !dataset && operation.with ? [operation.with] : undefined;
  const choice = { dataset, defaultGraphs, unionDefaultGraph: options.unionDefaultGraph };
  const view = await guessingNumbers(async (withTemporals) => {
    const { pattern } = operation;
    const rows = await translateTemplate(
      template,
      pattern,
      snapshot,
      { ...choice, withTemporals },
      workspace,
    );
    return workspace.materialize(
      `SELECT * FROM (${rows}) WHERE g = ${UNNAMED} OR ${isNodeSql('g')}`,
    );
  });
  const sizes = await workspace.rows<{ kind: string; p: Term; size: number }>(
    `SELECT kind, p, count(*) AS size FROM ${view} GROUP BY kind, p`,
  );
  const [removed, added] = ['removed', 'added'].map((kind) => ({
    quads: `SELECT s, p, o, g FROM ${view} WHERE kind = ${text(kind)}`,
    counts: new Map(sizes.filter((row) => row.kind === kind).map(({ p, size }) => [p, size])),
  }));
  const implied = impliedGraphs(operation, options);
  if (implied) await warnOfUndeleted(removed, implied, transaction, options);
  await transaction.change({ added, removed });
}

/** On `g`: the named graphs that the pattern reads as its default graph, without the update's text saying so. */
function impliedGraphs(operation: Modify, options: ModifyOptions): Sql | undefined {
  if (operation.delete.every(({ graph }) => graph)) return undefined;
  if (options.dataset) return `g IN ${list(options.dataset.defaultGraphs)}`;
  const isUnion = options.unionDefaultGraph && !operation.dataset && !operation.with;
  return isUnion ? `g <> ${UNNAMED}` : undefined;
}

/** A template without GRAPH deletes from the default graph, whatever graphs its pattern has read. */
async function warnOfUndeleted(
  { quads, counts }: Staged,
  implied: Sql,
  { snapshot, workspace }: SparkTransaction,
  { warn }: ModifyOptions,
): Promise<void> {
  if (counts.size === 0) return;
  const [{ count, graph }] = await workspace.rows<{ count: number; graph: Term }>(
    `SELECT count(*) AS count, min(g) AS graph
    FROM (SELECT * FROM ${snapshot.quads([...counts.keys()])} WHERE ${implied}) stored
    SEMI JOIN (SELECT s, p, o FROM (${quads}) WHERE g = ${UNNAMED}) asked USING (s, p, o)
    ANTI JOIN (${quads}) removed USING (s, p, o, g)`,
  );
  if (count > 0) warn(notDeleted(count, graph));
}
