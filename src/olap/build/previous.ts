/** What building a cube does with what is there already: other graphs, and the cube that it replaces. */
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { IdList, NO_IDS, sharedCopy } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ABSENT } from '../../runtime/arrays/tuple-index.js';
import { cubeOf } from '../cube/cube.js';
import { instancesOf } from '../cube/instances.js';
import { reach } from '../cube/links.js';
import { metaGraphs, metaLinks } from '../cube/meta-graphs.js';
import { Facts } from '../definition/facts.js';
import type { Definition } from '../definition/schema.js';
import { IdSet } from '../rows/id-set.js';
import { allBatches, WHOLE } from '../rows/quad-batches.js';
import { withBlankNodes } from './blank-nodes.js';
import {
  DISSOLVED,
  homelessKnowledge,
  rolledUpCube,
  STALE_INFERENCES,
  undefinedCube,
} from './messages.js';
import type { CubePlan } from './plan.js';

export interface Previous {
  /** Named graphs whose other triples become global knowledge. */
  dissolved: Uint32Array;
  /** The graphs that keep what they say about a fact. */
  spared: Uint32Array;
  /** The nodes that were facts, or their blank nodes, and are not any more. */
  released: Uint32Array;
  /** The cells, members, levels and dimensions whose generated statements go. */
  stale: Uint32Array;
  /** The members that stay for the sake of a cell's knowledge alone. */
  unused: Uint32Array;
  /** The properties of the dimensions that were. */
  dimensions: number[];
  warnings: Warning[];
}

export function checkBuildable(snapshot: Snapshot, stored: Definition | undefined): void {
  const { cells, dimensions } = cubeOf(snapshot);
  if (!stored && cells.length + dimensions.length > 0) throw undefinedCube();
  const isRolledUp =
    instancesOf(snapshot, iri(qc.Summary)).nodes.length > 0 ||
    metaLinks(snapshot, [iri(qc.grouped)]).sources.length > 0;
  if (isRolledUp) throw rolledUpCube();
}

export function readPrevious(
  snapshot: Snapshot,
  stored: Definition | undefined,
  plan: CubePlan,
): Previous {
  return stored ? replacing(snapshot, stored, plan) : firstCube(snapshot);
}

function firstCube(snapshot: Snapshot): Previous {
  const meta = metaGraphs(snapshot);
  const dissolved = snapshot.tensor.namedGraphs.filter((graph) => !meta.includes(graph));
  const warnings =
    dissolved.length > 0
      ? [{ ...DISSOLVED, count: dissolved.length, example: snapshot.dictionary.term(dissolved[0]) }]
      : [];
  return {
    dissolved,
    spared: Uint32Array.from(meta),
    released: NO_IDS,
    stale: NO_IDS,
    unused: NO_IDS,
    dimensions: [],
    warnings,
  };
}

/** A cell that holds knowledge besides facts stays, with the members that it needs. */
function replacing(snapshot: Snapshot, stored: Definition, plan: CubePlan): Previous {
  const { dictionary, tensor } = snapshot;
  const cube = cubeOf(snapshot);
  const typed = instancesOf(snapshot, new Facts(snapshot, stored).class);
  const placed = typed.nodes.filter((_, i) => cube.ownerOf(typed.graphs[i]) !== ABSENT);
  const [former] = withBlankNodes(snapshot, [placed, placed], typed.nodes);
  const leaving = new IdSet(snapshot, plan.nodes);
  const released = former.filter((node) => !leaving.has(node));
  for (const node of released) leaving.add(node);

  const inferred = cube.inferred.graphs.filter(
    (graph) => graph !== ABSENT && tensor.graphSize(graph) > 0,
  );
  const filled = new IdSet(snapshot, inferred);
  for (const { subjects, graphs } of allBatches(tensor, WHOLE)) {
    for (let row = 0; row < subjects.length; row++)
      if (!leaving.has(subjects[row])) filled.add(graphs[row]);
  }
  const holds = (graph: number) => graph !== ABSENT && filled.has(graph);
  const [stale, needed] = [new IdList(), new IdList()];
  const known = new IdSet(
    snapshot,
    plan.dimensions.flatMap(({ property, levels }) =>
      [property, ...levels.map(({ term }) => term)].map((term) => dictionary.find(term)),
    ),
  );
  const hasSameDimensions =
    cube.dimensions.length === plan.dimensions.length &&
    cube.dimensions.every(({ property }) => known.has(property));
  for (let cell = 0; cell < cube.cells.length; cell++) {
    if (!holds(cube.asserted.graphs[cell]) && !holds(cube.inferred.graphs[cell])) {
      stale.push(cube.cells[cell]);
      continue;
    }
    const members = cube.dimensions.map(({ coordinates }) => coordinates[cell]);
    if (
      !hasSameDimensions ||
      members.some((member) =>
        cube.hierarchy.levels.from(member).some((level) => !known.has(level)),
      )
    ) {
      throw homelessKnowledge(cube.term(cube.cells[cell]));
    }
    for (const member of members) needed.push(member);
  }

  const staying = reach(needed.view(), cube.hierarchy.parents);
  const kept = new IdSet(snapshot, staying);
  const renewed = new IdSet(
    snapshot,
    plan.dimensions.flatMap(({ members }) => members.map(({ term }) => dictionary.find(term))),
  );
  stale.append(
    metaLinks(snapshot, [iri(qc.key)]).sources.filter(
      (member) => renewed.has(member) || !kept.has(member),
    ),
  );
  stale.append(metaLinks(snapshot, [iri(qc.name), iri(qc.definition)]).sources);

  const warnings: Warning[] = [];
  if (inferred.length > 0)
    warnings.push({ ...STALE_INFERENCES, count: inferred.length, example: cube.term(inferred[0]) });
  const spared = sharedCopy([...metaGraphs(snapshot), ...inferred]);
  return {
    dissolved: NO_IDS,
    spared,
    released,
    stale: sharedCopy(stale.view()),
    unused: staying.filter((member) => !renewed.has(member)),
    dimensions: cube.dimensions.map(({ property }) => property),
    warnings,
  };
}
