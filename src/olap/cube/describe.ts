import { iri, iriValue, isIri, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, sequence } from '../../runtime/memory/buffers.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Definition, MeasureDefinition } from '../definition/schema.js';
import { malformedCube } from '../refusal.js';
import { cubeOf, type Cube, type Dimension } from './cube.js';
import { definedCube } from './defined.js';
import { textOf } from './names/keys.js';
import { findCell } from './names/names.js';
import type { Links } from './links.js';
import { metaLinks } from './meta-graphs.js';

/** One page applies to the cells and to each dimension's members alike. */
export interface Page {
  offset: number;
  limit: number;
}

export interface CubeSelection extends Partial<Page> {
  /** An IRI. Only this cell and those that cover it are described, and only their members. */
  cell?: string;
}

export interface CubeDescription extends Page {
  /** Of a defined cube, as its definition has them. */
  facts?: Definition['facts'];
  measures?: (MeasureDefinition & { name: string })[];
  dimensions: DimensionDescription[];
  cellCount: number;
  cells: CellDescription[];
}

export interface DimensionDescription {
  iri: string;
  /** Only a defined cube has names and keys. */
  name?: string;
  /** From the fewest members to the most, which is usually from general to specific. */
  levels: { iri: string; name?: string; memberCount: number; rollsUpTo: string[] }[];
  memberCount: number;
  members: { iri: string; key?: string; label?: string; levels: string[]; rollsUpTo: string[] }[];
}

export interface CellDescription {
  iri: string;
  /** The member in each dimension. */
  coordinates: Record<string, string>;
  module: string;
  quads: number;
  inferredModule: string;
  inferredQuads: number;
}

const bare = (term: Term) => (isIri(term) ? iriValue(term) : term);

export function describeCube(
  snapshot: Snapshot,
  { offset = 0, limit = Infinity, cell }: CubeSelection = {},
): CubeDescription {
  const cube = cubeOf(snapshot);
  const page = (ids: Uint32Array) => Array.from(ids.subarray(offset, offset + limit));
  const cells = cellsToDescribe(cube, cell);
  const membersOf = ({ members, coordinates }: Dimension) =>
    cell === undefined ? members : TupleIndex.of(gather(coordinates, cells)).column();
  return {
    offset,
    limit,
    ...describeOutline(cube, (own) => page(membersOf(own))),
    cellCount: cube.cells.length,
    cells: page(cells).map((own) => describeCell(cube, own)),
  };
}

/** All but the cells. `shown` gives the members to list. */
export function describeOutline(
  cube: Cube,
  shown: (dimension: Dimension, place: number) => number[],
): Pick<CubeDescription, 'facts' | 'measures' | 'dimensions'> {
  const labels = metaLinks(cube.snapshot, [iri(rdfs.label)]);
  return {
    ...describeDefinition(cube),
    dimensions: cube.dimensions.map((own, d) =>
      describeDimension(cube, own, shown(own, d), labels),
    ),
  };
}

/** All of them, or the named one and then those that cover it. */
function cellsToDescribe(cube: Cube, name: string | undefined): Uint32Array {
  if (name === undefined) return sequence(cube.cells.length);
  const cell = findCell(cube, name.startsWith('_:') ? name : iri(name), 'cell');
  return Uint32Array.from(new Set([cell, ...cube.covering(cell)]));
}

/** The text was checked when the cube was built, and checking it again would load the schemas. */
function describeDefinition(cube: Cube): Pick<CubeDescription, 'facts' | 'measures'> {
  const defined = definedCube(cube);
  if (!defined) return {};
  try {
    const { facts, measures = {} } = JSON.parse(
      textOf(cube.term(defined.definition)),
    ) as Definition;
    return { facts, measures: Object.entries(measures).map(([name, own]) => ({ name, ...own })) };
  } catch {
    throw malformedCube('its qc:definition is no JSON object');
  }
}

function describeDimension(
  cube: Cube,
  { property, levels, members }: Dimension,
  shown: number[],
  labels: Links,
): DimensionDescription {
  const { hierarchy, term } = cube;
  const defined = definedCube(cube);
  const iriOf = (id: number) => bare(term(id));
  const named = (id: number) => {
    const name = defined?.nameOf(id);
    return { iri: iriOf(id), ...(name !== undefined && { name }) };
  };
  // The least of several, which does not depend on the order of loading.
  const leastText = (links: Links | undefined, member: number) =>
    Array.from(links?.from(member) ?? [], (id) => textOf(term(id)))
      .sort()
      .at(0);
  const height = (level: number) => (defined ? hierarchy.ancestors(level).length : 0);
  const counts = new Map(Array.from(levels, (level) => [level, 0]));
  for (const level of hierarchy.levelsOf(members)) counts.set(level, counts.get(level)! + 1);
  const above = new Map(Array.from(levels, (level) => [level, new Set<number>()]));
  for (const member of members) {
    for (const parent of hierarchy.parents.from(member))
      for (const level of hierarchy.levels.from(member))
        for (const other of hierarchy.levels.from(parent))
          if (other !== level) above.get(level)!.add(other);
  }
  return {
    ...named(property),
    levels: [...counts]
      .sort(([a, inA], [b, inB]) => inA - inB || height(a) - height(b))
      .map(([level, memberCount]) => ({
        ...named(level),
        memberCount,
        rollsUpTo: Array.from(above.get(level)!, iriOf).sort(),
      })),
    memberCount: members.length,
    members: shown.map((member) => {
      checkBudget();
      const [key, label] = [leastText(defined?.keys, member), leastText(labels, member)];
      return {
        iri: iriOf(member),
        ...(key !== undefined && { key }),
        ...(label !== undefined && { label }),
        levels: Array.from(hierarchy.levels.from(member), iriOf),
        rollsUpTo: Array.from(hierarchy.parents.from(member), iriOf),
      };
    }),
  };
}

function describeCell(cube: Cube, cell: number): CellDescription {
  checkBudget();
  const { asserted, inferred, snapshot } = cube;
  const name = (id: number) => bare(cube.term(id));
  return {
    iri: name(cube.cells[cell]),
    coordinates: Object.fromEntries(
      cube.dimensions.map(({ property, coordinates }) => [name(property), name(coordinates[cell])]),
    ),
    module: bare(asserted.term(cell)),
    quads: snapshot.tensor.graphSize(asserted.graphs[cell]),
    inferredModule: bare(inferred.term(cell)),
    inferredQuads: snapshot.tensor.graphSize(inferred.graphs[cell]),
  };
}
