/** Random cubes whose edges have annotations, and the steps that count and weigh them. */
import { distinctRows, isLiteral, META, rdf, xsd } from './cube.js';
import { PARTS } from './networks.js';
import { randomCube, randomStep } from './random-cube.js';

const ex = (name) => `<http://example.org/${name}>`;
const PROPERTIES = ['p', 'q', 'r'].map(ex);
export const WEIGHT = ex('weight');
const WHOLE = [0, 1, 2, 2, 7].map((n) => `"${n}"^^${xsd('integer')}`);
const FRACTIONS = [`"0.25"^^${xsd('decimal')}`, `"1.5"^^${xsd('double')}`];

/** Annotations come in both forms, and some lack a weight, have two, or recur in another graph. */
export function withAnnotations(dice, quads) {
  const weights = dice.chance(50) ? WHOLE : [...WHOLE, ...FRACTIONS];
  const edges = quads.filter(
    ([, p, o, g]) => PROPERTIES.includes(p) && !isLiteral(o) && !META.includes(g),
  );
  const annotations = edges.flatMap(([s, p, o, graph], n) =>
    dice.several(0, 2, (i) => {
      const first = edges.findIndex((other) => other.slice(0, 3).join() === [s, p, o].join());
      const reifier = ex(`note${dice.chance(50) ? first : n}-${i}`);
      const links = dice.chance(70)
        ? [[rdf('reifies'), `<<( ${s} ${p} ${o} )>>`]]
        : PARTS.map((part, j) => [part, [s, p, o][j]]);
      const values = dice.some(weights, dice.chance(80) ? 1 : 0, dice.chance(80) ? 1 : 2);
      return [...links, ...values.map((value) => [WEIGHT, value])].map((pair) => [
        reifier,
        ...pair,
        graph,
      ]);
    }),
  );
  return distinctRows([...quads, ...annotations.flat()]);
}

export const randomNetwork = (dice) => withAnnotations(dice, randomCube(dice));

export const NETWORK_STEPS = ['connect', 'weights', 'roll-up with connect', 'roll-up with weights'];

/** `kind` is one of those, or an operator. Undefined if it needs cells and there are none. */
export function randomNetworkStep(dice, quads, kind) {
  if (!NETWORK_STEPS.includes(kind)) return randomStep(dice, quads, kind);
  const aggregates = (property) =>
    dice
      .some(['sum', 'count', 'avg', 'min', 'max'], 0, 2)
      .map((name) => ({ property, function: name, as: ex(`${name}-${property.slice(20, -1)}`) }));
  const drawn = randomStep(dice, quads, dice.pick(['replace-by-grouping', 'group-by-properties']));
  const { cells, levels, graphs, ...grouping } = drawn;
  const abstraction = kind.endsWith('weights')
    ? { ...grouping, weights: dice.chance(30) || { aggregates: aggregates(WEIGHT) } }
    : {
        operator: 'connect',
        from: dice.pick([...PROPERTIES, ex('amount')]),
        to: dice.pick(PROPERTIES),
        predicate: dice.pick([ex('link'), ex('link'), PROPERTIES[0]]),
        aggregates: aggregates(ex('amount')),
        class: grouping.class,
        lookup: grouping.lookup,
      };
  if (!kind.startsWith('roll-up')) return { ...abstraction, cells, levels, graphs };
  const merging = randomStep(dice, quads, 'merge');
  const distinct = kind.endsWith('weights') && dice.chance(20) ? true : undefined;
  return merging && { operator: 'roll-up', levels: merging.levels, abstraction, distinct };
}

/** The parameters that weigh an analytic's edges, or keep its cells apart. */
export function randomWeighing(dice, operator) {
  const isWeighed = !['components', 'triangles'].includes(operator) && dice.chance(75);
  return {
    ...dice.maybe(isWeighed ? 40 : 100, () => ({ per: 'cell' })),
    ...(isWeighed && {
      weight: WEIGHT,
      ...dice.maybe(90, () => ({ parallel: dice.pick(['sum', 'min', 'max']) })),
      ...dice.maybe(90, () => ({ defaultWeight: dice.pick([0, 1, 1, 0.5]) })),
    }),
  };
}
