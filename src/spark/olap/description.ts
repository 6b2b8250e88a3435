/**
 * The cube of a Spark snapshot. The few meta statements that describe it are all that Node ever holds
 * of the data. They make a small embedded snapshot, so that both back ends read and check a cube alike.
 */
import {
  cellsToDescribe,
  cubeOf,
  describeCube,
  type CubeDescription,
  type CubeSelection,
} from '../../olap/cube.js';
import type { Cube } from '../../olap/cube/cube.js';
import type { Page } from '../../olap/cube/describe.js';
import { findCell } from '../../olap/cube/names/names.js';
import { ckr, META_GRAPHS, olap, TYPE } from '../../olap/cube/vocabulary.js';
import { iri, type Term } from '../../rdf/term.js';
import { qc, rdfs } from '../../rdf/vocabulary.js';
import { applyFragments } from '../../store/change/apply.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import { EMPTY_SNAPSHOT, Snapshot } from '../../store/snapshot.js';
import { list, text, type Sql } from '../sql/text.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { termSet } from './tables.js';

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

interface Statement {
  s: Term;
  p: Term;
  o: Term;
}

const descriptions = new WeakMap<SparkSnapshot, Snapshot>();

export async function descriptionOf(
  snapshot: SparkSnapshot,
  workspace: Workspace,
): Promise<Snapshot> {
  let description = descriptions.get(snapshot);
  if (!description) {
    description = embed(await fetchStatements(snapshot, workspace), snapshot.prefixes);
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

/** Ids follow the order of the terms, so that pages of the cube are the same whenever it is fetched. */
function embed(statements: Statement[], prefixes: Record<string, string>): Snapshot {
  const empty = new Snapshot({ ...EMPTY_SNAPSHOT, prefixes });
  const builder = new FragmentBuilder(empty.dictionary.fork());
  const intern = (term: Term) => builder.dictionary.intern(term);
  [...new Set(statements.flatMap(({ s, p, o }) => [s, p, o]))].sort().forEach(intern);
  const graph = intern(ckr.global);
  for (const { s, p, o } of statements) builder.added.push(intern(s), intern(p), intern(o), graph);
  return new Snapshot(applyFragments(empty, [builder.finish()], 1, 'subject').snapshot);
}

export async function describeSparkCube(
  snapshot: SparkSnapshot,
  page: Page & CubeSelection,
  workspace: Workspace,
): Promise<CubeDescription> {
  const cube = await sparkCube(snapshot, workspace);
  const description = describeCube(cube.snapshot, page);
  if (description.cells.length === 0) return description;

  const cells = cellsToDescribe(cube, page.cell);
  const modules = description.cells.map((_, i) => modulesOf(cube, cells[page.offset + i]));
  const counts = await workspace.rows<{ g: Term; quads: number }>(
    `SELECT g, count(*) AS quads FROM ${snapshot.quads()}
    WHERE g IN ${await termSet(modules.flat(), workspace)} GROUP BY g`,
  );
  const sizes = new Map(counts.map(({ g, quads }) => [g, quads]));
  description.cells.forEach((cell, i) => {
    [cell.quads, cell.inferredQuads] = modules[i].map((module) => sizes.get(module) ?? 0);
  });
  return description;
}

/** The graphs that make up a cell's knowledge. */
export async function sparkKnowledgeGraphs(
  snapshot: SparkSnapshot,
  cell: Term,
  workspace: Workspace,
): Promise<string[]> {
  const cube = await sparkCube(snapshot, workspace);
  const covering = cube.covering(findCell(cube, cell, 'cell'));
  return [...GLOBAL_GRAPHS, ...covering.flatMap((other) => modulesOf(cube, other))];
}
