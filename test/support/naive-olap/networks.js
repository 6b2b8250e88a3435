/** `connect` and `weights`, from their definitions. They read the states of earlier steps, but write none. */
import { MEMBERS } from '#dist/olap/network/vocabulary.js';
import { literalParts } from '../terms.js';
import { generated, merge } from './cell-operators.js';
import {
  combinations,
  distinct,
  distinctRows,
  inGraphs,
  isLiteral,
  objectsOf,
  rdf,
  rdfs,
  readCube,
  xsd,
} from './cube.js';
import {
  aggregateOf,
  groupByProperties,
  groupsByProperties,
  groupsByProperty,
  modulesOf,
  replaceByGrouping,
  scopeOf,
} from './graph-operators.js';

export const [COUNT, INDIVIDUALS] = ['<urn:quadcube:count>', '<urn:quadcube:individuals>'];
export const PARTS = ['subject', 'predicate', 'object'].map(rdf);
export const isState = ([, p]) => p.startsWith('<urn:quadcube:state:');
const integer = (value) => `"${value}"^^${xsd('integer')}`;
const isNode = (term) => !isLiteral(term) && !term.startsWith('<<');

export const reifiersOf = (triples, edge) =>
  distinct(triples.map(([s]) => s)).filter(
    (node) =>
      objectsOf(triples, node, rdf('reifies')).includes(`<<( ${edge.join(' ')} )>>`) ||
      PARTS.every((part, i) => objectsOf(triples, node, part).includes(edge[i])),
  );

/** What edges are made of. Two with one `name` are the same, in whichever modules they lie. */
function edgeSources(triples, graph, isEdge) {
  const edges = triples.filter(([, p, o]) => isEdge(p) && isNode(o));
  const reifiers = edges.flatMap((edge) => reifiersOf(triples, edge));
  const sources = edges
    .filter(([s]) => !reifiers.includes(s))
    .flatMap((edge) => {
      const own = reifiersOf(triples, edge);
      if (own.length === 0) return [{ edge, triples, name: [edge, graph].join() }];
      return own.map((node) => ({ edge, node, triples, name: [edge, node].join() }));
    });
  return { sources, reifiers };
}

/** Each is a name, a count and a value. */
function partsOf({ node, triples, name }, { function: own, property, as }) {
  const key = [own, as, property ?? '<>'].map((term, i) =>
    i ? encodeURIComponent(term.slice(1, -1)) : term,
  );
  const states = objectsOf(triples, node, `<urn:quadcube:state:${key.join(':')}>`);
  if (states.length === 0 && !property) return [[name, 1]];
  if (states.length === 0) return objectsOf(triples, node, property).map((v) => [name + v, 1, v]);
  return states.map((state) => {
    const [origin, , count, ...value] = literalParts(state).lexical.split(' ');
    return [origin === '0' ? name : state, Number(count), value.join(' ')];
  });
}

function resultOf(name, parts) {
  const count = parts.reduce((sum, part) => sum + part[1], 0);
  if (name === 'count') return integer(count);
  const values = parts.map((part) => part[2]);
  if (name !== 'avg') return aggregateOf(name, values);
  return aggregateOf(name, [...values, ...Array(count - values.length).fill(integer(0))]);
}

/** The annotations of one module's new edges. */
function annotate(sources, graph, given = [], quads) {
  const carried = distinct(quads.filter(isState).map(([, p]) => p))
    .map((p) => p.slice(1, -1).split(':').slice(3).map(decodeURIComponent))
    .filter(([, , property]) => property)
    .map(([name, as, property]) => ({ function: name, as: `<${as}>`, property: `<${property}>` }));
  const aggregates = [
    { function: 'count', as: COUNT },
    ...carried,
    ...given.map((one) => ({ as: one.property, ...one })),
  ];
  return distinctRows(sources.map(({ edge }) => edge)).flatMap((edge) => {
    const reifier = generated('edge', graph ? [...edge, graph] : edge);
    const own = sources.filter((source) => source.edge.join() === edge.join());
    const results = aggregates.flatMap((aggregate) => {
      const parts = distinctRows(own.flatMap((source) => partsOf(source, aggregate)));
      return parts.length > 0 ? [[aggregate.as, resultOf(aggregate.function, parts)]] : [];
    });
    return [[rdf('reifies'), `<<( ${edge.join(' ')} )>>`], ...results].map((pair) => [
      reifier,
      ...pair,
      graph,
    ]);
  });
}

/** For each module at these levels after a merge, the modules that go into it. */
function originsOf(quads, levels) {
  const { cells } = readCube(quads);
  const marked = merge([...quads, ...cells.map(({ module }) => [module, 'from', '', module])], {
    levels,
  });
  return scopeOf(marked, readCube(marked), { levels }).map((home) => [
    home,
    inGraphs(marked, [home]).flatMap(([s, p]) => (p === 'from' ? [s] : [])),
  ]);
}

/** With `levels`, as the abstraction of a roll-up. */
export function connect(quads, step, levels) {
  const { from, to, predicate } = step;
  const origins = levels && originsOf(quads, levels);
  const scope = levels ? { graphs: origins.flatMap(([, graphs]) => graphs) } : {};
  const nodeFor = (value) => (isNode(value) ? value : generated('value', [value]));
  const modules = modulesOf(quads, { ...step, ...scope }).map(({ graph, triples, individuals }) => {
    const ends = (x) => combinations([from, to].map((p) => objectsOf(triples, x, p)));
    const taken = individuals.filter((x) => ends(x).length > 0);
    const made = taken.flatMap((node) =>
      ends(node).map(([s, o]) => ({
        edge: [nodeFor(s), predicate, nodeFor(o)],
        node,
        triples,
        name: [node, s, o, graph].join(),
      })),
    );
    const labels = taken
      .flatMap((x) => ends(x).flat().filter(isLiteral))
      .map((value) => [nodeFor(value), rdfs('label'), value.slice(0, value.lastIndexOf('"') + 1)]);
    const { sources, reifiers } = edgeSources(triples, graph, (p) => p === predicate);
    const left = triples.filter(
      ([s, p]) => !reifiers.includes(s) && (p === rdf('type') || !taken.includes(s)),
    );
    return {
      graph,
      sources: [...made, ...sources.filter(({ edge }) => !taken.includes(edge[0]))],
      quads: [...left, ...labels, ...made.map(({ edge }) => edge)].map((triple) => [
        ...triple,
        graph,
      ]),
    };
  });
  const graphs = modules.map(({ graph }) => graph);
  const connected = [
    ...quads.filter((quad) => !graphs.includes(quad[3])),
    ...modules.flatMap((one) => one.quads),
  ];
  const annotations = (origins ?? graphs.map((graph) => [graph, [graph]])).flatMap(
    ([home, own]) => {
      const sources = modules
        .filter(({ graph }) => own.includes(graph))
        .flatMap((one) => one.sources);
      return annotate(sources, home, step.aggregates, quads);
    },
  );
  return [...(levels ? merge(connected, { levels }) : connected), ...annotations];
}

/** In a roll-up, `before` are the quads before the merge. */
export function groupWithWeights(quads, step, before) {
  const isByProperty = step.operator === 'replace-by-grouping';
  const stays = [rdf('type'), step.groupingProperty ?? step.groupingPredicate, MEMBERS, ...PARTS];
  stays.push(...(step.aggregates ?? []).map(({ property }) => property));
  const isEdge = (p) => !stays.includes(p) && (step.properties?.includes(p) ?? true);
  const origins = before && new Map(originsOf(before, step.levels));
  const triplesOf = (all, graph) =>
    distinctRows(inGraphs(all, [graph]).map((quad) => quad.slice(0, 3)));
  const goes = new Map();
  const written = modulesOf(quads, step).flatMap((module) => {
    const { graph, individuals } = module;
    const triples = distinctRows(module.triples);
    const found = edgeSources(triples, graph, isEdge);
    goes.set(graph, found.reifiers);
    const groups = (isByProperty ? groupsByProperty : groupsByProperties)(step, module);
    const groupsOf = (x) => (found.reifiers.includes(x) ? [] : groups(x));
    const standIns = (x) => (groupsOf(x).length > 0 ? groupsOf(x) : [x]);
    const bare = (origins?.get(graph) ?? []).flatMap((own) =>
      edgeSources(triplesOf(before, own), own, isEdge).sources.filter(({ node }) => !node),
    );
    const sources = [...bare, ...found.sources.filter(({ node }) => node || !before)].flatMap(
      (source) =>
        combinations(source.edge.map((term, i) => (i === 1 ? [term] : standIns(term)))).map(
          (edge) => ({ ...source, edge }),
        ),
    );
    const earlier = triples.filter(([, p]) => p === MEMBERS);
    const members = distinctRows([
      ...earlier.flatMap(([s, p, o]) => standIns(s).map((group) => [group, p, o])),
      ...individuals
        .filter((x) => !earlier.some(([s]) => s === x))
        .flatMap((x) => groupsOf(x).map((group) => [group, MEMBERS, x])),
    ]);
    const sizes = members.map(([group]) => [
      group,
      INDIVIDUALS,
      integer(members.filter(([s]) => s === group).length),
    ]);
    return [
      ...[...members, ...sizes].map((triple) => [...triple, graph]),
      ...annotate(sources, graph, step.weights.aggregates, quads),
    ];
  });
  const isGone = ([s, p], graph) =>
    goes.get(graph).includes(s) || p === MEMBERS || p === INDIVIDUALS;
  return [
    ...(isByProperty ? replaceByGrouping : groupByProperties)(quads, { ...step, isGone }),
    ...written,
  ];
}
