/**
 * `randomCase(seed)` makes a small dataset and a query that has one right answer over it:
 *
 *   quads, nquads  the dataset, for the oracle and as N-Quads text
 *   union          whether the default graph is to be the union of all graphs
 *   tree, text     the query, as a sparqljs tree and as text
 *   expected       the answer of naive-sparql/evaluate.js, for `sameAnswers(expected, actual)`
 *
 * With `{ plain: true }` it leaves out the literals that other engines respell or treat otherwise.
 * With `{ tripleTerms: true }`, data and queries also have what RDF 1.2 and SPARQL 1.2 add.
 */
import { DataFactory } from 'n3';
import { Generator } from 'sparqljs';
import { evaluate, Undecided } from './naive-sparql/evaluate.js';
import { fromTree, nodesOf } from './naive-sparql/terms.js';
import {
  ABSENT,
  Dice,
  GRAPHS,
  lineOf,
  PREDICATES,
  PREFIX,
  randomLiterals,
  randomNewTerms,
  randomQuads,
} from './random-query-data.js';
import { variableFrom } from './random-query-expressions.js';
import { namesOf, PatternMaker } from './random-query-patterns.js';
import { randomModifiers, randomSelect } from './random-query-select.js';

export { sameAnswers } from './naive-sparql/compare.js';

function randomConstruct(maker, depth) {
  const { dice } = maker;
  const where = maker.group(depth).patterns;
  const names = namesOf(where);
  const node = () => (dice.chance(0.85) ? variableFrom(maker, names) : maker.constant());
  const template = dice.several(1, 3, () => ({
    subject: variableFrom(maker, names),
    predicate: dice.chance(0.8) ? dice.pick(PREDICATES) : variableFrom(maker, names),
    object:
      maker.hasTripleTerms && dice.chance(0.4)
        ? maker.tripleTerm(() => variableFrom(maker, names))
        : node(),
  }));
  const sortable = names.map((name) => DataFactory.variable(name));
  const modifiers = randomModifiers(dice, sortable);
  return { type: 'query', queryType: 'CONSTRUCT', template, where, ...modifiers };
}

/** FROM NAMED keeps to graphs with quads: whether another is then an empty graph is left open. */
function randomFrom(dice, quads) {
  const exists = (name) => quads.some(({ graph }) => graph === fromTree(name));
  const from = {
    default: [...GRAPHS, ABSENT].filter(() => dice.chance(0.55)),
    named: GRAPHS.filter((name) => exists(name) && dice.chance(0.55)),
  };
  return from.default.length + from.named.length > 0 ? { from } : {};
}

function randomQuery(dice, literals, quads) {
  const maker = new PatternMaker(dice, literals);
  const depth = dice.pick([0, 1, 1, 1, 2, 2, 2, 3]);
  const query = dice.weighted(
    [17, () => randomSelect(maker, depth)],
    [1, () => ({ type: 'query', queryType: 'ASK', where: maker.group(depth).patterns })],
    [2, () => randomConstruct(maker, depth)],
  );
  return { ...query, ...(dice.chance(0.12) && randomFrom(dice, quads)), prefixes: { '': PREFIX } };
}

/** An empty answer, or a single row of aggregates over nothing, is too easy to get right. */
function isDull({ rows, value }) {
  const saysNothing = (row) => Object.values(row).every((term) => term.startsWith('"0"'));
  return rows ? rows.every(saysNothing) : !value;
}

/** sparqljs knows neither triple terms nor directions. */
function textOf(tree) {
  const generator = new Generator({ prefixes: tree.prefixes }).createGenerator();
  const { toEntity } = generator;
  generator.toEntity = (node) => {
    if (node.termType === 'Quad')
      return `<<( ${nodesOf(node).map(generator.toEntity).join(' ')} )>>`;
    return node.direction ? fromTree(node) : toEntity.call(generator, node);
  };
  return generator.toQuery(tree);
}

export function randomCase(seed, options) {
  return randomCases(seed, options).next().value;
}

/** Any number of cases over one dataset, for a back end that is slow to load. */
export function* randomCases(seed, { plain = false, tripleTerms = false } = {}) {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  const literals = randomLiterals(dice, plain);
  if (tripleTerms) literals.push(...randomNewTerms(dice, literals));
  const quads = randomQuads(dice, literals);
  const union = dice.chance(0.2);
  for (;;) {
    const tree = randomQuery(dice, literals, quads);
    try {
      const expected = evaluate(tree, quads, { union });
      if (isDull(expected) && dice.chance(0.92)) continue;
      const text = textOf(tree);
      yield { quads, nquads: quads.map(lineOf).join(''), union, tree, text, expected };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
    }
  }
}
