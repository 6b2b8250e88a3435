/** The second half of building a cube: its statements, and the moves of its facts. Each worker takes some cells. */
import { Kind } from '../../rdf/kind.js';
import { iri, literal, type Term } from '../../rdf/term.js';
import { qc, rdfs, xsd } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newIds } from '../../runtime/memory/buffers.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { instancesOf } from '../cube/instances.js';
import { SuffixedNames } from '../cube/names/suffixed-names.js';
import { ckr, olap, TYPE } from '../cube/vocabulary.js';
import { inHashOrder, IriGenerator } from '../generated-iris.js';
import type { Definition } from '../definition/schema.js';
import { untypedInstances } from '../definition/observations.js';
import type { Work } from '../operator.js';
import { IdSet } from '../rows/id-set.js';
import { batchesOf } from '../rows/quad-batches.js';
import type { CubePlan, NamedDimension } from './plan.js';
import type { Building } from './prepare.js';
import type { Previous } from './previous.js';

const [LABEL, SUB_PROPERTY] = [iri(rdfs.label), iri(rdfs.subPropertyOf)];
/** The properties of what building writes, besides the dimensions. */
export const GENERATED = [
  ...[qc.definition, qc.name, qc.dimension, qc.key, qc.node, qc.position].map(iri),
  ...[TYPE, LABEL, SUB_PROPERTY, olap.atLevel, olap.directlyRollsUpTo, ckr.hasAssertedModule],
];

export function writeCube({ plan, previous }: Building, work: Work): void {
  const { builder } = work;
  forgetStale(previous, work);
  const [nodes, modules] = writeCells(plan, work);
  keepTypes(plan, previous, nodes.view(), modules.view(), work);
  if (work.part === 0) {
    writeHierarchies(plan, work);
    for (const warning of [...plan.warnings, ...previous.warnings]) work.warn(warning);
    for (const graph of previous.dissolved) builder.move(graph, DEFAULT_GRAPH);
    nodes.append(previous.released);
    modules.append(newIds(previous.released.length).fill(DEFAULT_GRAPH));
  }
  builder.moveSubjects(nodes.view(), modules.view(), previous.spared);
}

/** What users have added about a cell or a member stays, such as a label in a language. */
function forgetStale({ stale, dimensions }: Previous, work: Work): void {
  if (stale.length === 0) return;
  const { dictionary, tensor } = work.snapshot;
  const gone = new IdSet(work.snapshot, stale);
  const [global, label] = [ckr.global, LABEL].map((term) => dictionary.find(term));
  for (const predicate of [...GENERATED.map((term) => dictionary.find(term)), ...dimensions]) {
    for (const { subjects, objects, graphs } of batchesOf(tensor.slice(predicate), work)) {
      for (const row of gone.findRows(subjects, subjects)) {
        const isOurs =
          graphs[row] === global &&
          (predicate !== label || dictionary.kind(objects[row]) === Kind.String);
        if (isOurs) work.builder.removed.push(subjects[row], predicate, objects[row], global);
      }
    }
  }
}

function writeHierarchies({ definition, dimensions }: CubePlan, { builder }: Work): void {
  const intern = (term: Term) => builder.dictionary.intern(term);
  const global = intern(ckr.global);
  describeHierarchies(definition, dimensions, (subject, predicate, object) =>
    builder.added.push(intern(subject), intern(predicate), intern(object), global),
  );
}

/** All that the meta graph says of a cube, but for its cells. */
export function describeHierarchies(
  definition: Definition,
  dimensions: NamedDimension[],
  say: (subject: Term, predicate: Term, object: Term) => void,
): void {
  const name = (subject: Term, text: string) =>
    [iri(qc.name), LABEL].forEach((predicate) => say(subject, predicate, literal(text)));

  say(iri(qc.cube), iri(qc.definition), literal(JSON.stringify(definition)));
  for (const { name: own, property, levels, members } of dimensions) {
    say(property, SUB_PROPERTY, olap.hasDimensionAttributeValue);
    name(property, own);
    for (const level of levels) {
      say(level.term, TYPE, olap.Level);
      say(level.term, iri(qc.dimension), property);
      name(level.term, level.name);
      for (const parent of level.parents)
        say(level.term, olap.directlyRollsUpTo, levels[parent].term);
    }
    for (const { term, level, key, label, parents, node, position } of members) {
      checkBudget();
      say(term, olap.atLevel, levels[level].term);
      say(term, iri(qc.key), key);
      say(term, LABEL, literal(label));
      for (const parent of parents) say(term, olap.directlyRollsUpTo, members[parent].term);
      if (node) say(term, iri(qc.node), node);
      if (position !== undefined)
        say(term, iri(qc.position), literal(String(position), xsd.integer));
    }
  }
}

/** Gives pairs of a node and the module that it goes to. */
function writeCells(
  { dimensions, cellCount, nodes, cells }: CubePlan,
  { builder, part, parts }: Work,
): IdList[] {
  const { dictionary, added } = builder;
  const [first, end] = [part, part + 1].map((i) => Math.floor((cellCount * i) / parts));
  const [global, type, cellClass, hasModule] = [
    ckr.global,
    TYPE,
    olap.Cell,
    ckr.hasAssertedModule,
  ].map((term) => dictionary.intern(term));
  const axes = inHashOrder(dimensions.map(({ property }) => property)).map((term) => {
    const { members, coordinates } = dimensions.find(({ property }) => property === term)!;
    const ids = Uint32Array.from(members, (member) => dictionary.intern(member.term));
    return { property: dictionary.intern(term), ids, coordinates };
  });
  const generator = new IriGenerator(dictionary, 'cell');
  const moduleNames = new SuffixedNames(dictionary, '-mod');
  const modules = newIds(end - first);
  for (let cell = first; cell < end; cell++) {
    if ((cell & 0xfff) === 0) checkBudget();
    for (const { property, ids, coordinates } of axes)
      generator.add(property).add(ids[coordinates[cell]]);
    if (axes.length === 0) generator.add(dictionary.intern(iri(qc.cube)));
    const id = generator.intern();
    added.push(id, type, cellClass, global);
    added.push(id, hasModule, (modules[cell - first] = moduleNames.intern(id)), global);
    for (const { property, ids, coordinates } of axes)
      added.push(id, property, ids[coordinates[cell]], global);
  }

  const moves = [new IdList(), new IdList()];
  for (let i = 0; i < nodes.length; i++) {
    if (cells[i] < first || cells[i] >= end) continue;
    moves[0].push(nodes[i]);
    moves[1].push(modules[cells[i] - first]);
  }
  return moves;
}

/** A fact is known by its type in its module, though that may have been inferred. */
function keepTypes(
  { factClass }: CubePlan,
  { spared }: Previous,
  nodes: Uint32Array,
  modules: Uint32Array,
  { snapshot, builder }: Work,
): void {
  const untyped = untypedInstances(snapshot, factClass);
  if (spared.length + untyped.length === 0) return;
  const staying = new IdSet(snapshot, spared);
  const typed = instancesOf(snapshot, factClass);
  const inferred = new IdSet(
    snapshot,
    Uint32Array.from([...typed.nodes.filter((_, i) => staying.has(typed.graphs[i])), ...untyped]),
  );
  const [type, object] = [TYPE, factClass].map((term) => builder.dictionary.intern(term));
  for (const i of inferred.findRows(nodes, nodes))
    builder.added.push(nodes[i], type, object, modules[i]);
}
