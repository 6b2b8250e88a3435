/** Builds a cube as SQL. Facts and cells stay on the cluster, and this process holds only the members. */
import { DISSOLVED } from '../../olap/build/messages.js';
import { toStore } from '../../olap/build/plan.js';
import { describeHierarchies } from '../../olap/build/write.js';
import { MODULE_SUFFIXES } from '../../olap/cube/modules.js';
import { ckr, META_GRAPHS, olap, TYPE } from '../../olap/cube/vocabulary.js';
import { Facts, type Route } from '../../olap/definition/facts.js';
import { definedSource } from '../../olap/definition/measure-values.js';
import type { Definition } from '../../olap/definition/schema.js';
import { storedDefinition } from '../../olap/definition/stored.js';
import { inHashOrder } from '../../olap/generated-iris.js';
import { iri, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { generatedIri } from '../olap/generated-iris.js';
import { table, unionAll } from '../olap/tables.js';
import { warnOf } from '../olap/warnings.js';
import { sameTerms } from '../sql/same-terms.js';
import { list, text, type Sql } from '../sql/text.js';
import { DEFAULT_GRAPH } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { blankNodesOf, factNodes, requireFacts, warnOfSubclasses } from './facts.js';
import { findMembers, type PlacedDimension } from './members.js';
import { outlineOf } from './outline.js';
import { checkBuildable, readPrevious, suffixed } from './previous.js';
import { fetchProfiles, profileFacts } from './profiles.js';
import { routesOf } from './routes.js';
import type { Source } from './source.js';

const DEFAULT = text(DEFAULT_GRAPH);
const IS_META = `g IN ${list(META_GRAPHS)}`;

/** SELECTs, which may repeat a quad. */
export interface BuiltCube {
  /** Each quad of the source as s, p, o and g, with each graph that it goes to as `target`. */
  moves: Sql;
  /** The quads that the meta graph loses, and the new ones. */
  stale?: Sql;
  added: Sql;
}

/** Without a `given` definition it takes the stored one, and without that too it gives nothing. */
export async function buildCube(
  source: Source,
  given: Definition | undefined,
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<BuiltCube | undefined> {
  const outline = await outlineOf(source, workspace);
  const former = storedDefinition(outline);
  const definition = given ?? former;
  if (!definition) return undefined;
  await checkBuildable(source, former !== undefined, workspace);
  const facts = new Facts(outline, definition);
  if (given) await requireFacts(source, facts, workspace);
  const resolve = (path: string, start?: Route) =>
    given ? facts.checkUsed(facts.route(path, start)) : facts.route(path, start);
  for (const name of Object.keys(definition.measures)) definedSource(facts, name, resolve);
  const stored = toStore(facts);
  await warnOfSubclasses(source, facts, workspace, warn);

  const routes = Object.keys(definition.dimensions).map((name, d) =>
    routesOf({ facts, name, resolve }, d),
  );
  const view = await profileFacts(source, factNodes(source, facts), routes, workspace);
  const profiles = await fetchProfiles(view, routes.length, workspace);
  const profiled = routes.map((one, d) => ({ ...one, profiles: profiles[d] }));
  const named = await findMembers(source, facts, profiled, workspace, warn);

  const nodes = `SELECT s FROM ${view}`;
  const blanks = await blankNodesOf(source, nodes, facts.class, workspace);
  const moving = blanks ? `${nodes} UNION ALL SELECT t FROM ${blanks}` : nodes;
  const replacement = former && {
    formerClass: new Facts(outline, former).class,
    moving,
    name: named.bind(undefined, stored),
  };
  const previous = replacement && (await readPrevious(source, replacement, workspace, warn));
  if (!previous) {
    const graphs = `SELECT DISTINCT g FROM ${source.quads()} WHERE g <> ${DEFAULT} AND NOT ${IS_META}`;
    await warnOf(DISSOLVED, `SELECT g AS example FROM (${graphs})`, workspace, warn);
  }
  const dimensions = previous?.dimensions ?? named(stored);
  const placed = await placeFacts(view, dimensions, workspace);

  const targets = [`SELECT s AS node, module FROM ${placed}`];
  if (blanks) targets.push(`SELECT t, module FROM ${blanks} JOIN ${placed} ON s = unit`);
  if (previous) targets.push(`SELECT s, ${DEFAULT} FROM (${previous.released})`);
  const joined = `${source.quads()} LEFT JOIN (${unionAll(targets)}) ON ${sameTerms(['s', 'node'])}`;
  const moves = previous
    ? `SELECT s, p, o, g, IF(${IS_META} OR spared IS NOT NULL, g, coalesce(module, g)) AS target
      FROM ${joined} LEFT JOIN (SELECT g AS spared FROM (${previous.inferred})) ON g = spared`
    : `SELECT s, p, o, g, IF(${IS_META}, g, coalesce(module, ${DEFAULT})) AS target FROM ${joined}`;

  const statements: Term[][] = [];
  describeHierarchies(stored, dimensions, (...triple) => statements.push([...triple, ckr.global]));
  const added = unionAll([
    `SELECT * FROM ${await table(['s', 'p', 'o', 'g'], statements, workspace)}`,
    describeCells(placed, dimensions),
    // A fact is known by its type in its module, though that may have been inferred.
    `SELECT s, ${text(TYPE)}, ${text(facts.class)}, module FROM ${placed}`,
  ]);
  return { moves, stale: previous?.stale, added };
}

/** A view of each fact `s` with each `cell` of it, that cell's `module`, and its `member{d}`. */
async function placeFacts(view: string, dimensions: PlacedDimension[], workspace: Workspace) {
  let joined = view;
  for (const [d, { coordinates }] of dimensions.entries()) {
    const members = await table([`key${d}`, `member${d}`], coordinates, workspace);
    joined += ` JOIN ${members} USING (key${d})`;
  }
  const properties = dimensions.map(({ property }) => property);
  const axes = inHashOrder(properties).flatMap((p) => [text(p), `member${properties.indexOf(p)}`]);
  const cell = generatedIri('cell', axes.length > 0 ? axes : [text(iri(qc.cube))]);
  const columns = ['s', `${cell} AS cell`, ...dimensions.map((_, d) => `member${d}`)];
  return workspace.materialize(`SELECT *, ${suffixed('cell', MODULE_SUFFIXES[0])} AS module
    FROM (SELECT ${columns.join(', ')} FROM ${joined})`);
}

function describeCells(placed: string, dimensions: PlacedDimension[]): Sql {
  const pairs = [
    [text(TYPE), text(olap.Cell)],
    [text(ckr.hasAssertedModule), 'module'],
    ...dimensions.map(({ property }, d) => [text(property), `member${d}`]),
  ];
  return `SELECT cell, p, o, ${text(ckr.global)} FROM (SELECT DISTINCT * EXCEPT (s) FROM ${placed})
    LATERAL VIEW stack(${pairs.length}, ${pairs.flat().join(', ')}) AS p, o`;
}

/** The quads that leave their graphs or go, and those that arrive. */
export function changeOf({ moves, stale, added }: BuiltCube): { added: Sql; removed: Sql } {
  // A fact that stays in one of its cells and also goes to another is both removed and added there.
  const arriving = `SELECT s, p, o, target AS g FROM (${moves}) WHERE g <> target OR g <> ${DEFAULT} AND NOT ${IS_META}`;
  const leaving = `SELECT s, p, o, g FROM (${moves}) WHERE g <> target`;
  return {
    added: unionAll([arriving, added]),
    removed: unionAll(stale ? [leaving, stale] : [leaving]),
  };
}
