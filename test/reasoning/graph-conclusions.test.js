/** QUADCUBE_RANDOM_ONTOLOGIES sets how many histories there are. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GraphOrder } from '#dist/engine/reasoning/graph-order.js';
import { EACH_GRAPH } from '#dist/engine/reasoning/options.js';
import { Closure } from '#dist/reasoning/closure/closure.js';
import { changeAsserted } from '#dist/reasoning/closure/retraction.js';
import { ruleSetOf } from '#dist/reasoning/rules/rule-sets.js';
import { Mark, operandOf } from '#dist/reasoning/rules/rule.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_ONTOLOGIES ?? 12);

/** The rules as the specifications have them: nothing is marked, skipped or taken twice. */
function plain({ rules, lists }) {
  const strip = (all) =>
    all
      .filter(({ repeats }) => !repeats)
      .map((rule) => ({ ...rule, mark: 0, body: rule.body.map(({ terms }) => ({ terms })) }));
  return {
    rules: strip(rules),
    lists: lists.map((list) => ({ ...list, expand: (...axiom) => strip(list.expand(...axiom)) })),
  };
}

function termOf(word) {
  if (word[0] === '"') return '"1"^^<http://www.w3.org/2001/XMLSchema#nonNegativeInteger>';
  return word[0] === ':' ? `<urn${word}>` : operandOf(word);
}

/** With still fewer names, so that hierarchies and equalities have cycles. */
function tangledOntology(dice) {
  const names = dice.between(3, 5);
  return randomOntology(dice, { axioms: 16, facts: 8 }).map((triple) =>
    triple.replace(/(:[Cpi])(\d)/g, (_, letter, number) => letter + (number % names)),
  );
}

function quadsOf(closure) {
  const quads = new Set();
  closure.forEachTriple(0, ({ words, predicate }, row) => {
    const triple = closure.facts.dictionary.terms([words[4 * row], predicate, words[4 * row + 1]]);
    quads.add(`${triple.join(' ')} ${words[4 * row + 2]}`);
  });
  return quads;
}

test('after any history, each graph has just what the plain rules conclude from a premise of its own', () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const dice = new Dice(seed);
    const dictionary = new Dictionary();
    const order = new GraphOrder(dictionary, EACH_GRAPH);
    const [root, meta] = order.global;
    const contexts = [root, root, root, root, root, root, meta, 1001, 1001, 1002];
    const triples = tangledOntology(dice);
    const lines = [...triples, ...triples.filter(() => dice.chance(0.1))].map((triple) =>
      [
        ...triple.split(' ').map((word) => dictionary.intern(termOf(word))),
        dice.pick(contexts),
      ].join(),
    );
    const pool = [...new Set(lines)].map((line) => line.split(',').map(Number));
    const held = new Set(pool.filter(() => dice.chance(0.8)));
    const closed = (ruleSet) => {
      const closure = new Closure(dictionary, order, ruleSet);
      for (const [s, p, o, context] of held)
        closure.growing(p).append(s, o, context, Mark.Asserted, 1);
      closure.close();
      return closure;
    };
    const ruleSet = ruleSetOf([seed % 4 ? 'owl-rl' : 'rdfs']);
    const kept = closed(ruleSet);
    for (let step = 0; step < 4; step++) {
      const [actual, expected] = [kept, closed(plain(ruleSet))].map(quadsOf);
      const missing = [...expected].filter((quad) => !actual.has(quad));
      const extra = [...actual].filter((quad) => !expected.has(quad));
      assert.deepEqual({ seed, step, missing, extra }, { seed, step, missing: [], extra: [] });
      for (const quad of Array.from({ length: 4 }, () => dice.pick(pool))) {
        const gain = held.delete(quad) ? -1 : held.add(quad) && 1;
        changeAsserted(kept, [[quad, gain]], Infinity);
      }
    }
  }
});
