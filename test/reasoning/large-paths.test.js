/** QUADCUBE_RANDOM_ONTOLOGIES sets how many ontologies there are. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DatasetClosure } from '#dist/engine/reasoning/dataset-closure.js';
import { load, trig } from '../olap/run.js';
import { HEAD, randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';
import { setThresholds } from '../support/thresholds.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_ONTOLOGIES ?? 20);

/** Without the triples that a named graph repeats of the default graph. */
function triplesOf(snapshot, regime, thresholds) {
  setThresholds(thresholds);
  const { closure, dictionary, order } = new DatasetClosure(snapshot, { regime, hasGraphs: true });
  const triples = new Map();
  closure.forEachTriple(0, ({ words, predicate }, row) => {
    const triple = dictionary.terms([words[4 * row], predicate, words[4 * row + 1]]).join(' ');
    triples.set(triple, [...(triples.get(triple) ?? []), words[4 * row + 2]]);
  });
  const [global] = order.roots;
  return [...triples]
    .map(([triple, contexts]) => `${triple} ${contexts.includes(global) ? '' : contexts.sort()}`)
    .sort();
}

test('a closure is the same when predicates wait their turn and facts are sieved', (t) => {
  t.after(() => setThresholds());
  for (let seed = 1; seed <= SEEDS; seed++) {
    const dice = new Dice(seed);
    const graphs = seed % 5 < 2 ? [''] : ['', '', '', ':g', ':g', ':h'];
    const quads = randomOntology(dice).map((triple) => `${dice.pick(graphs)} { ${triple} }`);
    const snapshot = load(trig(HEAD + quads.join('\n')));
    const regime = seed % 4 ? 'owl-rl' : 'rdfs';
    assert.deepEqual(
      triplesOf(snapshot, regime, { waitingRows: 1 + (seed % 3), sievedRatio: 0 }),
      triplesOf(snapshot, regime, { waitingRows: Infinity, sievedRatio: Infinity }),
      `seed ${seed}`,
    );
  }
});
