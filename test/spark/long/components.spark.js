// QUADCUBE_RANDOM_QUERIES sets how many run on each random dataset, and QUADCUBE_SEED the first dataset.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '#dist/olap/generate/random.js';
import { answerOf, datasetWith, EX, prefixes, testDatabase } from '../../support/library.js';
import { assertSameRows } from '../../support/same-rows.js';
import { assertSameJoins, HOPS, rings, waysOf } from '../../support/spark-components.js';
import { assertSameDataset } from '../../support/spark-layouts.js';
import { sparkDatabase } from '../../support/spark.js';

const count = Number(process.env.QUADCUBE_RANDOM_QUERIES ?? 12);
const first = Number(process.env.QUADCUBE_SEED ?? 1);
const embedded = await testDatabase();

async function onBoth(data, options) {
  const database = await sparkDatabase({ partition: 'component', ...options });
  return [await datasetWith(database, data), await datasetWith(embedded, data)];
}

test('later writes that link components change the way, never the answer', async () => {
  const [actual, expected] = await onBoth(rings(40));
  const waysFor = async (group) =>
    waysOf(await actual.explain(`SELECT * { ${group} }`, { prefixes }));
  const load = async (content, options) => {
    for (const dataset of [actual, expected])
      await dataset.load({ content: `PREFIX : <${EX}> ${content}`, format: 'trig' }, options);
    await assertSameJoins(actual, expected);
  };
  await load(':r0_1 :next :r39_0, :new . :new :next :r2_0 ; :fresh :r0_0 .');
  assert.deepEqual(await waysFor(HOPS), []);
  assert.deepEqual(await waysFor('?a :team ?t . ?b :team ?t'), ['within partitions: 8 of 8']);

  // A quarter of the quads are new, so all are placed anew.
  await load(rings(60));
  assert.deepEqual(await waysFor(HOPS), ['within partitions: 8 of 8']);
  await load(':r1_0 :next :r3_1 .', { graph: `${EX}g1`, replace: true });
  await assertSameDataset(actual, expected);
});

/** Components of all sizes. `:p` and `:q` are edges, `:m` has nodes and literals, and classes have edges too. */
function randomData(pick, size) {
  const lines = [':C0 :p :C1 ; :m "0" .'];
  for (let component = 0; component < size; component++) {
    const nodes = component === 0 ? size : 1 + pick(4);
    const node = (i = pick(nodes)) => `:n${component}_${i}`;
    for (let i = 0; i < nodes; i++) {
      const facts = [
        `:p ${node()}`,
        `:q ${node()}`,
        `:m ${node()}`,
        `:m "${pick(25)}"`,
        `a :C${pick(25)}`,
      ];
      for (const fact of facts.filter(() => pick(3) > 0))
        lines.push(pick(4) > 0 ? `${node(i)} ${fact} .` : `:g${pick(2)} { ${node(i)} ${fact} }`);
    }
  }
  return lines.join('\n');
}

/** Each pattern shares a term with one before it, in any place. */
function randomGroup(pick) {
  const oneOf = (...choices) => choices[pick(choices.length)];
  const known = ['?a'];
  const fresh = () => (known.push(`?v${known.length}`), known.at(-1));
  return Array.from({ length: 2 + pick(2) }, (_, i) => {
    const old = oneOf(...known);
    const other = pick(5) > 0 ? fresh() : oneOf(`:n${pick(3)}_0`, ':C0', ...known);
    const [subject, object] = oneOf([old, other], [other, old]);
    const triple = `${subject} ${oneOf(':p', ':p', ':q', ':m', ':m', 'a', `?p${i}`)} ${object}`;
    return pick(8) > 0
      ? `${triple} .`
      : oneOf(
          `GRAPH ?g { ${triple} }`,
          `OPTIONAL { ${triple} }`,
          `FILTER EXISTS { ${triple} . ${subject} :q [] }`,
        );
  }).join(' ');
}

for (const [i, options] of [
  { schema: 'vt' },
  { schema: 'pt', storage: 'csv' },
  { schema: 'st', storage: 'orc', unionDefaultGraph: true },
].entries()) {
  test(`random joins on ${options.schema} agree with the embedded engine`, async () => {
    const random = new Random(first + i);
    const pick = (end) => random.below(end);
    const [actual, expected] = await onBoth(randomData(pick, 40), options);
    const { unionDefaultGraph } = options;
    const ways = new Set();
    for (let n = 0; n < count; n++) {
      const [query, planner] = [
        `SELECT * { ${randomGroup(pick)} }`,
        pick(4) > 0 ? 'dof' : 'written',
      ];
      const [rows, right] = await Promise.all(
        [actual, expected].map((dataset) =>
          answerOf(dataset, query, { planner, unionDefaultGraph }),
        ),
      );
      assert.doesNotThrow(() => assertSameRows(rows, right), query);
      for (const way of waysOf(await actual.explain(query, { prefixes })))
        ways.add(way.split(' ')[0]);
    }
    assert.deepEqual([...ways].sort(), ['across', 'within']);
  });
}
