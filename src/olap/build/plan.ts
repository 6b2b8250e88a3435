/** The first half of building a cube, on one worker: the members, the cells, and which facts go where. */
import { baseOf } from '../../formats/tables/rdf/names.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warnings.js';
import { gather, sharedCopy } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { instancesOf } from '../cube/instances.js';
import { TYPE } from '../cube/vocabulary.js';
import { Facts, type Route } from '../definition/facts.js';
import { cubeIri } from '../definition/iris.js';
import { definedSource } from '../definition/measure-values.js';
import { wrongDefinition } from '../definition/refusal.js';
import type { Definition } from '../definition/schema.js';
import type { Prefixes } from '../parameters/prefixes.js';
import { unknownName } from '../refusal.js';
import { combinations, numberAlike } from '../rows/lists.js';
import { placeByNumber } from './bins.js';
import { withBlankNodes } from './blank-nodes.js';
import { placeByDate } from './dates.js';
import type { KeptNames } from './kept-names.js';
import { placeByLevels } from './levels.js';
import type { Level, Member, Members, Placed, Placing } from './members.js';
import { subclassWarnings } from './subclasses.js';
import { placeByTree } from './tree.js';

export interface NamedDimension {
  name: string;
  property: Term;
  levels: (Level & { term: Term })[];
  members: (Member & { term: Term })[];
}

export interface PlannedDimension extends NamedDimension {
  /** Each cell's member, by its place. */
  coordinates: Uint32Array;
}

export interface CubePlan {
  /** As it is to be stored. */
  definition: Definition;
  factClass: Term;
  dimensions: PlannedDimension[];
  cellCount: number;
  /** Pairs of a fact, or a blank node of it, and one of its cells. */
  nodes: Uint32Array;
  cells: Uint32Array;
  warnings: Warning[];
}

/** `isNew` says that the definition was just given, and is not the stored one. */
export function planCube(
  snapshot: Snapshot,
  definition: Definition,
  isNew: boolean,
  kept?: KeptNames,
): CubePlan {
  const facts = new Facts(snapshot, definition);
  const nodes = facts.all();
  if (nodes.length === 0 && isNew && !facts.table) throw noFacts(facts);
  const resolve = (path: string, start?: Route) =>
    isNew ? facts.checkUsed(facts.route(path, start)) : facts.route(path, start);
  for (const name of Object.keys(definition.measures)) {
    definedSource(facts, name, resolve);
  }
  const stored = toStore(facts);
  const warnings = subclassWarnings(facts, nodes);
  const warn = (warning: Warning) => void warnings.push(warning);
  const names = Object.keys(definition.dimensions);
  const placed = names.map((name) => place({ facts, nodes, name, resolve, warn }));

  const { owners, columns } = combinations(
    placed.map(({ coordinates }) => coordinates),
    nodes.length,
  );
  const { numbers, firsts } = numberAlike(
    columns.map((ids) => ({ ids })),
    owners.length,
  );
  const dimensions = placed.map(({ members }, i) => ({
    ...nameDimension(names[i], members, facts, stored, kept),
    coordinates: sharedCopy(gather(columns[i], firsts)),
  }));
  const others = instancesOf(snapshot, facts.class).nodes;
  const [moving, cells] = withBlankNodes(snapshot, [gather(nodes, owners), numbers], others);
  return {
    definition: stored,
    factClass: facts.class,
    dimensions,
    cellCount: firsts.length,
    nodes: sharedCopy(moving),
    cells: sharedCopy(cells),
    warnings,
  };
}

/** Gives a dimension, its levels and its members their IRIs. */
export function nameDimension(
  name: string,
  members: Members,
  facts: Facts,
  stored: Definition,
  kept?: KeptNames,
): NamedDimension {
  const levels = members.levels.map((level) => ({
    ...level,
    term: cubeIri(stored, 'dimension', name, level.name),
  }));
  const termOf = ({ level, name }: Member) => `${levels[level].term.slice(0, -1)}/${name}>`;
  const finished = members.finish(
    facts,
    kept &&
      ((member, parents) =>
        kept(levels[member.level].term, member.node ?? member.key, parents.map(termOf))),
  );
  return {
    name,
    property: cubeIri(stored, 'dimension', name),
    levels,
    members: finished.map((member) => ({ ...member, term: termOf(member) })),
  };
}

export function place(placing: Placing): Placed {
  const dimension = placing.facts.definition.dimensions[placing.name];
  if ('date' in dimension) return placeByDate(placing, dimension);
  if ('number' in dimension) return placeByNumber(placing, dimension);
  return 'from' in dimension ? placeByTree(placing, dimension) : placeByLevels(placing, dimension);
}

/** What has a meaning wherever the cube goes: no files, but its base and the prefixes that it uses. */
export function toStore({ definition, prefixes, table }: Facts): Definition {
  const { facts, dimensions, measures } = definition;
  const tables = Object.entries(definition.tables ?? {}).map(
    ([name, own]) => [name, { ...own, file: undefined }] as const,
  );
  return {
    base: definition.base ?? (table && baseOf(table)),
    prefixes: prefixesUsed(definition, prefixes),
    tables: Object.fromEntries(tables),
    facts,
    dimensions,
    measures: Object.keys(measures).length > 0 ? measures : { count: { function: 'count' } },
  };
}

/** The definition's own prefixes, and those of `known` that it seems to use. */
export function prefixesUsed(
  { facts, dimensions, measures, prefixes }: Definition,
  known: Prefixes,
): Prefixes {
  const text = JSON.stringify([facts, dimensions, measures]);
  const used = Object.entries(known).filter(([prefix]) => text.includes(`${prefix}:`));
  return { ...Object.fromEntries(used), ...prefixes };
}

export function noFacts(facts: Facts): QuadcubeError {
  const { dictionary, tensor } = facts.snapshot;
  const classes = new Set<number>();
  for (const { objects } of tensor.slice(dictionary.find(TYPE))?.byObject ?? []) {
    for (const id of objects) classes.add(id);
  }
  if (classes.has(dictionary.find(facts.class))) {
    return wrongDefinition(facts.definition, ['facts', 'where'], 'No node of the class meets it.');
  }
  const known = [...classes].map((id) => facts.shorten(dictionary.term(id)));
  return wrongDefinition(
    facts.definition,
    ['facts', 'class'],
    unknownName('class', facts.shorten(facts.class), known),
  );
}
