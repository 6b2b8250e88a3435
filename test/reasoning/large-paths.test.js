/** QUADCUBE_RANDOM_ONTOLOGIES sets how many ontologies there are. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DatasetClosure } from '#dist/engine/reasoning/dataset-closure.js';
import { load, trig } from '../olap/run.js';
import { HEAD, randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';
import { setThresholds } from '../support/thresholds.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_ONTOLOGIES ?? 20);

function quadsOf(snapshot, regime, thresholds) {
  setThresholds(thresholds);
  const { closure, dictionary } = new DatasetClosure(snapshot, { regime, hasGraphs: true });
  const quads = [];
  closure.forEachTriple(0, ({ words, predicate }, row) => {
    const triple = dictionary.terms([words[4 * row], predicate, words[4 * row + 1]]).join(' ');
    quads.push(`${triple} ${words[4 * row + 2]}`);
  });
  return quads.sort();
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
      quadsOf(snapshot, regime, { waitingRows: 1 + (seed % 3), sievedRatio: 0 }),
      quadsOf(snapshot, regime, { waitingRows: Infinity, sievedRatio: Infinity }),
      `seed ${seed}`,
    );
  }
});
