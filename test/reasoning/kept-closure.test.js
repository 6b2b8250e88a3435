/** QUADCUBE_RANDOM_ONTOLOGIES sets how many histories there are. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, EX, linesOf, testDatabase } from '../support/library.js';
import { HEAD, randomOntology } from '../support/random-ontology.js';
import { Dice } from '../support/random-query-data.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_ONTOLOGIES ?? 4);
const GRAPHS = ['', '', '', '', ':g', ':g', ':h', '<http://dkm.fbk.eu/ckr/meta#global>'];
const ALL = 'SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }';
const RULE = `${HEAD} CONSTRUCT { ?x :p4 ?z ; :tag ?tag }
  { ?x :p0 ?y . ?y :p1 ?z FILTER(?x != ?z) BIND(STRAFTER(STR(?y), "org/") AS ?tag) }`;
const VIEWS = [
  { reasoning: 'owl-rl' },
  { reasoning: 'rdfs' },
  { reasoning: 'owl-rl', unionDefaultGraph: true },
  { reasoning: 'owl-rl', defaultGraphs: [`${EX}g`, `${EX}h`], namedGraphs: [`${EX}g`] },
];

const database = await testDatabase();

const quadOf = (triple, graph) => (graph ? `GRAPH ${graph} { ${triple} }` : `${triple} .`);

async function holding(quads, rules) {
  const dataset = await datasetWith(database, HEAD + [...quads].join('\n'));
  await dataset.setReasoning({ rules });
  return dataset;
}

test('after random inserts and deletes, the kept closure equals a fresh one', async () => {
  for (let seed = 1; seed <= SEEDS; seed++) {
    const dice = new Dice(seed);
    const [view, rules] = [VIEWS[seed % VIEWS.length], seed % 3 === 0 ? [RULE] : []];
    const graphs = seed % 8 === 4 ? [''] : GRAPHS;
    const triples = randomOntology(dice, { axioms: 14, facts: 24 });
    const pool = [...triples, ...triples.slice(-8)].map((one) => quadOf(one, dice.pick(graphs)));
    const held = new Set(pool.filter(() => dice.chance(0.8)));
    const dataset = await holding(held, rules);
    let kept = await linesOf(dataset, ALL, view);
    for (let step = 0; step < 6; step++) {
      const inferred = dice.pick(kept).split(' ');
      pool.push(quadOf(inferred.slice(0, 3).join(' '), inferred[3]));
      for (const quad of [
        pool.at(-1),
        ...Array.from({ length: dice.between(1, 4) }, () => dice.pick(pool)),
      ]) {
        const verb = held.delete(quad) ? 'DELETE' : held.add(quad) && 'INSERT';
        await dataset.update(`${HEAD} ${verb} DATA { ${quad} }`);
      }
      kept = await linesOf(dataset, ALL, view);
      const fresh = await database.createDataset('fresh');
      await fresh.load({ content: await (await dataset.export()).text(), format: 'nquads' });
      await fresh.setReasoning({ rules });
      assert.deepEqual(kept, await linesOf(fresh, ALL, view), `seed ${seed}, step ${step}`);
      await database.dropDataset('fresh');
    }
    const own = view.defaultGraphs ? [] : kept.filter((line) => line.split(' ').length === 3);
    for (let n = 0; n < Math.min(5, own.length); n++) {
      const graph = view.unionDefaultGraph ? 'union' : 'default';
      const { holds, steps } = await dataset.why(dice.pick(own), { ...view, graph });
      assert.ok(
        holds && steps.every((step) => step.rule ?? step.sources.length > 0),
        `seed ${seed}`,
      );
    }
    await database.dropDataset(dataset.name);
  }
});
