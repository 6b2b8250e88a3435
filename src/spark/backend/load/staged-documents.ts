/** The quads of a load's RDF documents, once they are on the cluster. */
import { parseDescription, type TableDescription } from '../../../formats/tables/description.js';
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import { hasRows } from '../../olap/tables.js';
import { text } from '../../sql/text.js';
import { applyStaged, type Changed, type Staged } from '../../warehouse/change.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';

export interface Documents {
  added?: Staged;
  /** The graph that they replace. */
  removed?: Staged;
}

const [DEFINITION, TABLE] = [qc.definition, qc.table].map(iri);

export async function applyDocuments(
  base: SparkSnapshot,
  documents: Documents,
  workspace: Workspace,
): Promise<Changed> {
  const changed = await applyStaged(base, documents, workspace);
  if (!documents.removed) return changed;
  // A graph that is replaced counts as emptied and filled again.
  const removed = [...documents.removed.counts.values()].reduce((a, b) => a + b, 0);
  return { ...changed, added: changed.added + removed - changed.removed, removed };
}

/** Whether so many `documents` add triples to the default graph of a defined cube. */
export async function mayAddFacts(
  base: SparkSnapshot,
  added: Staged | undefined,
  documents: number,
  workspace: Workspace,
): Promise<boolean> {
  // One document that holds a cube is that cube, as it was exported.
  const addsToExport = added?.counts.has(DEFINITION) && documents > 1;
  if (!added || !(addsToExport || base.predicates.has(DEFINITION))) return false;
  return hasRows(`SELECT 1 FROM (${added.quads}) WHERE g = ${text(DEFAULT_GRAPH)}`, workspace);
}

/** What the documents say of tables, as an export does. */
export async function tablesIn(
  { quads, counts }: Staged,
  workspace: Workspace,
): Promise<TableDescription[]> {
  if (!counts.has(TABLE)) return [];
  const stated = await workspace.rows<{ o: Term }>(
    `SELECT o FROM (${quads}) WHERE p = ${text(TABLE)}`,
  );
  return stated.flatMap(({ o }) => parseDescription(o) ?? []);
}
