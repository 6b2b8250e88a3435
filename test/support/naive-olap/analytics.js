/** The graph analytics from their definitions, for graphs of a few dozen nodes. */
import { literalParts } from '../terms.js';
import {
  distinct,
  distinctRows,
  inGraphs,
  isLiteral,
  META,
  objectsOf,
  rdf,
  readCube,
  xsd,
} from './cube.js';
import { Refusal, scopeOf } from './graph-operators.js';
import { PARTS, reifiersOf } from './networks.js';

const integer = (value) => `"${value}"^^${xsd('integer')}`;
const first = (terms) => terms.toSorted((a, b) => Buffer.from(a).compare(Buffer.from(b)))[0];
const total = (edges) => edges.reduce((sum, edge) => sum + edge[2], 0);
const bothWays = (edges) => [...edges, ...edges.map(([s, o, weight]) => [o, s, weight])];

const COMBINE = { sum: (...all) => all.reduce((a, b) => a + b), min: Math.min, max: Math.max };

/** Each is a subject, an object, a weight and whether that is an integer. Those of one pair may be several. */
function weightsIn(quads, { properties, weight, defaultWeight }) {
  const skipped = [rdf('type'), ...(weight ? PARTS : [])];
  const edges = quads.filter(
    ([, p, o]) =>
      !isLiteral(o) && !o.startsWith('<<') && (properties?.includes(p) ?? !skipped.includes(p)),
  );
  if (!weight) return distinctRows(edges.map(([s, , o]) => [s, o, 1, true]));
  const given = edges.flatMap(([s, p, o, graph]) => {
    const own = inGraphs(quads, [graph]);
    const or = (list) => (list.length > 0 ? list : ['']);
    return or(reifiersOf(own, [s, p, o])).flatMap((reifier) =>
      or(objectsOf(own, reifier, weight)).map((value) => [s, o, value, p, reifier]),
    );
  });
  return distinctRows(given).map(([s, o, value]) => {
    if (value) return [s, o, Number(literalParts(value).lexical), value.endsWith('#integer>')];
    if (defaultWeight === undefined) throw new Refusal(`no weight from ${s} to ${o}`);
    return [s, o, defaultWeight, Number.isInteger(defaultWeight)];
  });
}

/** `rowsOf` gives each node with its value, and perhaps another property for that. A number is a sum of weights. */
const analytic = (rowsOf) => (quads, step) => {
  const scope =
    (step.per ?? step.cells ?? step.levels ?? step.graphs)
      ? scopeOf(quads, readCube(quads), step)
      : distinct(quads.map((quad) => quad[3])).filter((graph) => !META.includes(graph));
  const { property = `<urn:quadcube:${step.operator}>`, graph = '<urn:quadcube:analytics>' } = step;
  const units = (step.per ? scope.map((own) => [own, [own]]) : [[graph, scope]]).map(
    ([home, graphs]) => [home, weightsIn(inGraphs(quads, graphs), step)],
  );
  const all = units.flatMap(([, weights]) => weights);
  const type = xsd(all.every((edge) => edge[3]) ? 'integer' : 'double');
  if (step.from && !all.some((edge) => edge.includes(step.from)))
    throw new Refusal(`${step.from} is no node`);
  const added = units.flatMap(([home, weights]) => {
    const edges = distinctRows(weights.map(([s, o]) => [s, o])).map(([s, o]) => {
      const own = weights.filter((edge) => edge[0] === s && edge[1] === o).map((edge) => edge[2]);
      if (own.length > 1 && !step.parallel) throw new Refusal(`several weights from ${s} to ${o}`);
      return [s, o, COMBINE[step.parallel ?? 'sum'](...own)];
    });
    const nodes = distinct(edges.flatMap(([s, o]) => [s, o]));
    return rowsOf(nodes, edges, step).map(([node, value, own = property]) => [
      node,
      own,
      typeof value === 'number' ? `"${value}"^^${type}` : value,
      home,
    ]);
  });
  return [...quads, ...added];
};

function hopsFrom(start, edges) {
  const hops = new Map([[start, 0]]);
  for (const [node, count] of hops) {
    for (const [s, o] of edges) if (s === node && !hops.has(o)) hops.set(o, count + 1);
  }
  return hops;
}

export const components = analytic((nodes, edges) =>
  nodes.map((node) => [node, first([...hopsFrom(node, bothWays(edges)).keys()])]),
);

/** Bellman and Ford's way. A path's cost is its weight, and then its hops. */
export const shortestPaths = analytic((nodes, edges, { from, directed = true }) => {
  if (!nodes.includes(from)) return [];
  const links = directed ? edges : bothWays(edges);
  const costs = new Map([[from, [0, 0]]]);
  const gain = ([s, o, weight]) => {
    const [[near, hops], [far, most] = [Infinity]] = [costs.get(s), costs.get(o)];
    return far - near - weight || most - hops - 1;
  };
  for (let round = 0; round < nodes.length; round++) {
    for (const [s, o, weight] of links) {
      if (costs.has(s) && gain([s, o, weight]) > 0)
        costs.set(o, [costs.get(s)[0] + weight, costs.get(s)[1] + 1]);
    }
  }
  return [...costs].flatMap(([node, [distance]]) => {
    const before = links.filter(
      (link) => link[1] === node && costs.has(link[0]) && gain(link) === 0,
    );
    const previous = [node, first(before.map(([s]) => s)), '<urn:quadcube:previous>'];
    return [[node, distance], ...(node === from ? [] : [previous])];
  });
});

export const triangles = analytic((nodes, edges) => {
  const links = new Set(bothWays(edges).map(([s, o]) => String([s, o])));
  const meet = (a, b) => a !== b && links.has(String([a, b]));
  return nodes.map((node) => {
    const near = nodes.filter((other) => meet(node, other));
    return [node, integer(near.flatMap((a) => near.filter((b) => meet(a, b))).length / 2)];
  });
});

export const degrees = analytic((nodes, edges, { direction = 'both' }) => {
  const ends = { in: [1], out: [0], both: [0, 1] }[direction];
  const at = (node) => ends.flatMap((end) => edges.filter((edge) => edge[end] === node));
  return nodes.map((node) => [node, total(at(node))]);
});

/** Solves the linear equations by elimination, where the real one iterates. Needs a damping below 1. */
export const pagerank = analytic((nodes, edges, { damping = 0.85 }) => {
  const targets = nodes.map((node) => edges.filter(([s]) => s === node));
  const chance = (own, to) =>
    total(own) === 0 ? 1 / nodes.length : total(own.filter(([, o]) => o === to)) / total(own);
  const rows = nodes.map((node, i) => [
    ...targets.map((own, j) => (i === j) - damping * chance(own, node)),
    (1 - damping) / nodes.length,
  ]);
  for (const [i, pivot] of rows.entries()) {
    for (const row of rows.filter((row) => row !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  }
  return nodes.map((node, i) => [node, `"${rows[i].at(-1) / rows[i][i]}"^^${xsd('double')}`]);
});
