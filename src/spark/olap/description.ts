/**
 * The cube of a Spark snapshot with all of its cells, for the operators. Its meta statements make an embedded
 * snapshot, so that both back ends read and check a cube alike. Tables need only `outline/`, which has no cells.
 */
import { cubeOf } from '../../olap/cube.js';
import type { Cube } from '../../olap/cube/cube.js';
import { ckr, META_GRAPHS, olap, TYPE } from '../../olap/cube/vocabulary.js';
import { iri, type Term } from '../../rdf/term.js';
import { qc, rdfs } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import { list, text, type Sql } from '../sql/text.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { cellsAbove } from './outline/covering.js';
import { withDerived } from './outline/derivation.js';
import { embed, type Statement } from './outline/embed.js';
import { outlineOf } from './outline/outline.js';

export const GLOBAL_GRAPHS = [DEFAULT_GRAPH, ...META_GRAPHS];

const SUB_PROPERTY_OF = iri(rdfs.subPropertyOf);
const LINKS = [
  ckr.hasAssertedModule,
  ckr.closureOf,
  olap.atLevel,
  olap.directlyRollsUpTo,
  olap.rollsUpTo,
  ...[rdfs.label, qc.definition, qc.name, qc.dimension, qc.key, qc.node, qc.grouped].map(iri),
];

const descriptions = new WeakMap<SparkSnapshot, Snapshot>();

export async function descriptionOf(
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Snapshot> {
  let description = descriptions.get(snapshot);
  if (!description) {
    description = embed(await fetchStatements(snapshot, workspace), [], snapshot.prefixes);
    descriptions.set(snapshot, description);
  }
  return description;
}

/** For a snapshot that has the meta graphs of an `earlier` one. */
export function keepDescription(earlier: SparkSnapshot, later: SparkSnapshot): void {
  const description = descriptions.get(earlier);
  if (description) descriptions.set(later, description);
}

/** Refuses a malformed cube. Modules go by their terms: most have no id in the description. */
export async function sparkCube(snapshot: SparkSnapshot, workspace: Workspace): Promise<Cube> {
  return cubeOf(await descriptionOf(snapshot, workspace));
}

export function modulesOf({ asserted, inferred }: Cube, cell: number): Term[] {
  return [asserted.term(cell), inferred.term(cell)];
}

async function fetchStatements(
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Statement[]> {
  const fetch = async (predicates: Term[], condition: Sql) => {
    if (!predicates.some((predicate) => snapshot.predicates.has(predicate))) return [];
    return workspace.rows<Statement>(
      `SELECT s, p, o FROM ${snapshot.quads(predicates)} WHERE g IN ${list(META_GRAPHS)} AND (${condition})`,
    );
  };
  const root = olap.hasDimensionAttributeValue;
  const outline = await fetch(
    [...LINKS, TYPE, SUB_PROPERTY_OF],
    `p IN ${list(LINKS)}
      OR p = ${text(TYPE)} AND o IN ${list([olap.Cell, ckr.Null])}
      OR p = ${text(SUB_PROPERTY_OF)} AND o = ${text(root)}`,
  );
  const dimensions = new Set(outline.filter(({ p }) => p === SUB_PROPERTY_OF).map(({ s }) => s));
  // A definition's measures name the columns of tables, which the default graph describes.
  const tables = outline.some(({ p }) => p === iri(qc.definition))
    ? await workspace.rows<Statement>(`SELECT s, p, o FROM ${snapshot.quads([iri(qc.table)])}`)
    : [];
  return [...outline, ...tables, ...(await fetch([...dimensions], 'true'))];
}

/** The graphs that make up a cell's knowledge. */
export async function sparkKnowledgeGraphs(
  snapshot: SparkSnapshot,
  cell: Term,
  workspace: Workspace,
): Promise<string[]> {
  const covering = await withDerived(snapshot, workspace, async (derivation) =>
    cellsAbove(cell, await outlineOf(derivation), workspace),
  );
  return [...GLOBAL_GRAPHS, ...covering.flatMap(({ asserted, inferred }) => [asserted, inferred])];
}
