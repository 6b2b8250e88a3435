import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertExplained, oxigraphCopy } from '../support/explained-tables.js';
import { collect, datasetWith, EX, prefixes, testDatabase } from '../support/library.js';
import { Dice, randomCube as randomQuads } from '../support/naive-olap/random-cube.js';
import { randomCube, sourcesOf } from '../support/random-cubes.js';
import { levelsOf, randomTable } from '../support/random-tables.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 2);
const database = await testDatabase();

/** Whether the table has an answer. If it is refused, so is its query, in the same words. */
async function agrees(dataset, request, store) {
  const refusal = await dataset.table(request).then(
    async ({ solutions }) => void (await collect(solutions)),
    (error) => error,
  );
  if (refusal)
    await assert.rejects(dataset.explainTable(request), {
      code: refusal.code,
      message: refusal.message,
    });
  else await assertExplained(dataset, request, store);
  return !refusal;
}

/** Oxigraph's integers have 64 bits, and its decimals 18 places. */
const fitsOxigraph = ({ rows }) =>
  !/\d{16}/.test(JSON.stringify(rows.sales.map(({ units, price }) => [units, price])));

for (let seed = 0; seed < SEEDS; seed++) {
  test(`tables of random cube ${seed} agree with their SPARQL, also merged and rolled up`, async () => {
    const cube = randomCube(seed);
    const { dice } = cube;
    const dataset = await datasetWith(database);
    await dataset.load(sourcesOf(cube), { cube: cube.definition });
    let answered = 0;
    const ask = async (view, count, options) => {
      const store = fitsOxigraph(cube) ? await oxigraphCopy(view) : undefined;
      for (let i = 0; i < count; i++) {
        const request = { ...randomTable(cube, options), labels: dice.chance(25) };
        const listing = { facts: true, where: request.where, limit: request.limit };
        answered += await agrees(view, dice.chance(10) ? listing : request, store);
      }
    };
    await ask(dataset, 6);

    const levels = levelsOf(cube);
    const [name, own] = dice.pick(Object.entries(levels));
    const place = dice.below(own.length);
    levels[name] = own.slice(place);
    for (const operator of ['merge', 'roll-up']) {
      const result = await dataset.transform({
        steps: [{ operator, levels: { [name]: own[place] } }],
      });
      await ask(result, 3, { levels, definedOnly: operator === 'roll-up' });
      await result.close();
    }
    assert.ok(answered > 0);
  });
}

const PATTERNS = [
  '?s :amount ?v',
  '?s a :A ; :amount ?v',
  '?s :p ?o OPTIONAL { ?o :amount ?v FILTER(?v > 1) }',
  '{ ?s :p ?o } UNION { ?s :amount ?v } UNION { BIND(3 AS ?v) }',
  '?s :amount ?v MINUS { ?s a :B } MINUS { ?x :q ?y }',
  '?s :amount ?v FILTER NOT EXISTS { ?s :q [] }',
  'VALUES (?s ?v) { (:a 1) (:b UNDEF) } FILTER EXISTS { ?s :r ?o }',
  '?s a/rdfs:subClassOf* :C ; :amount ?v',
  ':a (:p|^:q)+ ?s . ?s :amount ?v',
  '?s :p? ?o . ?o :amount ?v',
  '?s !(:p|a) ?o BIND(IF(isIRI(?o), 1, -(2)) AS ?v)',
  '{ SELECT (COUNT(*) AS ?v) { ?s :p ?o } }',
  '{ SELECT ?s (SUM(?n) AS ?v) { ?s :amount ?n } GROUP BY ?s HAVING (COUNT(*) > 1) }',
  '?cell :p ?module GRAPH ?graph { ?cell :amount ?v }',
];
const FUNCTIONS = ['count', 'count-distinct', 'sum', 'avg', 'min', 'max', 'median', 'stddev'];

for (let seed = 0; seed < SEEDS; seed++) {
  test(`tables of hand-written cube ${seed}, with ragged levels and patterns, agree with their SPARQL`, async () => {
    const dice = new Dice(seed);
    let quads;
    do quads = randomQuads(dice);
    while (!quads.some(([, predicate]) => predicate === `<${EX}x>`));
    const dataset = await datasetWith(database);
    const content = quads
      .map((quad) => `${quad.join(' ').replace(/_:(\w+)/g, '<urn:x:$1>')} .`)
      .join('\n');
    await dataset.load({ content, format: 'nquads' });
    const store = await oxigraphCopy(dataset);
    const levels = [...new Set(content.match(/\w-level\d/g))].map(
      (level) => `${level[0]}.${level}`,
    );
    const members = (level) => [
      ...new Set(content.match(new RegExp(`${level[0]}-${level.at(-1)}-\\d`, 'g'))),
    ];
    const measure = (i) => ({
      name: `m${i}`,
      function: dice.pick(FUNCTIONS),
      ...(dice.chance(40)
        ? { of: ':amount' }
        : { of: '?v', pattern: dice.pick(PATTERNS), per: dice.pick(['solution', 'cell']) }),
    });
    let answered = 0;
    for (let i = 0; i < 6; i++) {
      const where = Object.fromEntries(
        dice
          .some(levels, 0, 1)
          .map((level) => [level, dice.some([...members(level), '(unknown)'], 1, 3)]),
      );
      const table = {
        by: dice.some(levels, 0, 3),
        measures: dice.several(0, 2, measure),
        totals: dice.pick([false, true, 'cube']),
        labels: dice.chance(25),
      };
      const listing = {
        facts: true,
        measures: dice.several(0, 1, () => ({ function: 'count', of: ':p' })),
        limit: 20,
      };
      answered += await agrees(
        dataset,
        { prefixes, where, ...(dice.chance(10) ? listing : table) },
        store,
      );
    }
    assert.ok(answered > 0);
  });
}
