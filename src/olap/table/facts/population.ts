/** What a measure counts, and in which cells. */
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { gather, IdList } from '../../../runtime/memory/buffers.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { cubeOf, type Cube, type Dimension } from '../../cube/cube.js';
import { instancesOf } from '../../cube/instances.js';
import type { Facts } from '../../definition/facts.js';
import { malformedCube } from '../../refusal.js';
import { numberIds } from '../../rows/lists.js';
import { factColumns, memberColumn, type ColumnSource } from '../columns.js';
import { derived } from '../derived.js';

/** An entry is a unit in one of its cells. Those of one unit are neighbours. */
export class Population {
  private readonly coordinates = new Map<Dimension, Uint32Array>();

  constructor(
    readonly cube: Cube,
    /** Each entry's cell. */
    readonly cells: Uint32Array,
    /** Each entry's unit. Absent where each is a unit of its own. */
    readonly units?: Uint32Array,
    /** Absent for the population of one request. */
    private readonly source?: ColumnSource,
  ) {}

  /** Each entry's member, by its place in `dimension.used`. */
  codes(dimension: Dimension): Uint32Array {
    let codes = this.coordinates.get(dimension);
    if (!codes) {
      const { cube, source } = this;
      const { property, used, coordinates } = dimension;
      const derive = () =>
        gather(TupleIndex.of(used).findAll([coordinates], coordinates.length), this.cells);
      codes = source
        ? memberColumn(cube, { ...source, key: [property, source.key] }, derive)
        : derive();
      this.coordinates.set(dimension, codes);
    }
    return codes;
  }
}

/** A defined cube's facts or, after a roll-up, the summaries that stand for them. */
export interface FactPopulation {
  population: Population;
  /** Each unit's term. */
  nodes: Uint32Array;
  isRolledUp: boolean;
  warnings: Warning[];
}

export const FACTS_OUTSIDE = {
  code: 'facts-outside',
  message: 'Facts lie in no cell, and are not counted. The operator "build-cube" places them.',
};

export const factAmongSummaries = (fact: Term): Error =>
  malformedCube(`it is rolled up, and yet a cell has the fact ${fact}`);

export function factPopulation(facts: Facts): FactPopulation {
  const { snapshot } = facts;
  return derived(snapshot, ['facts'], () => {
    const cube = cubeOf(snapshot);
    const source = { key: ['facts', facts.class], predicates: [] };
    const { cells, units, nodes, elsewhere, isRolledUp } = factColumns(cube, source, () =>
      findFacts(facts),
    );
    const population = new Population(cube, cells, units, source);
    if (isRolledUp) checkOneGrain(cube, (dimension) => population.codes(dimension));
    const strays = facts.meetingConditions(elsewhere);
    const warnings = Array.from(strays.subarray(0, 1), (id) => ({
      ...FACTS_OUTSIDE,
      count: strays.length,
      example: snapshot.dictionary.term(id),
    }));
    return { population, nodes, isRolledUp, warnings };
  });
}

function findFacts({ snapshot, class: type }: Facts) {
  const own = inModules(snapshot, instancesOf(snapshot, type));
  const summaries = inModules(snapshot, instancesOf(snapshot, iri(qc.Summary)));
  const isRolledUp = summaries.nodes.length > 0;
  if (isRolledUp && own.nodes.length > 0)
    throw factAmongSummaries(snapshot.dictionary.term(own.nodes[0]));
  return { ...(isRolledUp ? summaries : own), elsewhere: own.elsewhere, isRolledUp };
}

/** Each roll-up leaves all summaries at the same levels. Those of two may stand for the same facts. */
export function checkOneGrain(
  { dimensions, hierarchy, term }: Cube,
  codesOf: (dimension: Dimension) => Uint32Array,
): void {
  for (const dimension of dimensions) {
    const members = gather(dimension.used, numberIds(codesOf(dimension)).distinct).sort();
    const [first, second] = new Set(hierarchy.levelsOf(members));
    if (second === undefined) continue;
    throw malformedCube(
      `it has summaries at both ${term(first)} and ${term(second)}, as if two rolled-up cubes were loaded together`,
    );
  }
}

/** `elsewhere` are the nodes that are typed in no module at all. */
function inModules(snapshot: Snapshot, typed: { nodes: Uint32Array; graphs: Uint32Array }) {
  const cube = cubeOf(snapshot);
  const [nodes, cells, units, elsewhere] = [0, 1, 2, 3].map(() => new IdList());
  for (let row = 0, isOwned = false; row < typed.nodes.length; row++) {
    const node = typed.nodes[row];
    const cell = cube.ownerOf(typed.graphs[row]);
    isOwned ||= cell !== ABSENT;
    if (cell !== ABSENT && cube.asserted.graphs[cell] === typed.graphs[row]) {
      if (nodes.length === 0 || nodes.ids[nodes.length - 1] !== node) nodes.push(node);
      cells.push(cell);
      units.push(nodes.length - 1);
    }
    if (row + 1 < typed.nodes.length && typed.nodes[row + 1] === node) continue;
    if (!isOwned) elsewhere.push(node);
    isOwned = false;
  }
  return {
    cells: cells.view(),
    units: units.length > nodes.length ? units.view() : undefined,
    nodes: nodes.view(),
    elsewhere: elsewhere.view(),
  };
}
