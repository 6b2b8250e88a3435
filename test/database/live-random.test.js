// After random writes to its source, a live result must be what its job gives when it is run anew.
import { openDatabase } from '#dist/index.js';
import { OPERATORS } from '#dist/olap/operators.js';
import { literalParts } from '#dist/rdf/term.js';
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { META } from '../support/naive-olap/cube.js';
import { Dice, randomCube, randomStep } from '../support/naive-olap/random-cube.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const SEEDS = Number(process.env.QUADCUBE_TEST_SEEDS ?? 3);
const ROUNDS = 4;
const BY_CELL = [
  ...['slice-dice', 'merge', 'infer', 'roll-up', 'reify', 'pivot'],
  ...['aggregate', 'replace-by-grouping', 'group-by-properties'],
];
const ex = (name) => `http://example.org/${name}`;
const SHAPES = `PREFIX sh: <http://www.w3.org/ns/shacl#>
  <urn:shape> sh:targetClass <${ex('A')}> ; sh:property <urn:has> .
  <urn:has> sh:path <${ex('p')}> ; sh:minCount 1 .`;
const PARAMETERS = {
  'shortest-paths': { from: ex('a') },
  connect: { from: ex('p'), to: ex('q'), predicate: ex('link') },
  validate: { shapes: SHAPES },
  'build-cube': {
    definition: {
      facts: { class: ex('A') },
      dimensions: { kind: { levels: { p: `<${ex('p')}>` } } },
    },
  },
};

/** The step as a user writes it. */
const asJson = (step) =>
  JSON.parse(JSON.stringify(step), (_, value) => {
    if (typeof value !== 'string' || !value.startsWith('"')) return value;
    const { lexical, datatype } = literalParts(value);
    return { value: lexical, datatype };
  });

function stepFor(dice, quads, operator) {
  if (!BY_CELL.includes(operator)) return { operator, ...PARAMETERS[operator] };
  const step = randomStep(dice, quads, operator);
  for (const { aggregates } of step ? [step.abstraction ?? step] : [])
    if (aggregates && dice.chance(40)) aggregates[0].as = ex('result');
  return step && asJson(step);
}

const isGlobal = ([, , , graph]) => !graph || META.includes(graph);
const block = ([s, p, o, graph]) =>
  graph ? `GRAPH ${graph} { ${s} ${p} ${o} }` : `${s} ${p} ${o} .`;

/** Mostly within one graph, and now and then anywhere, the cube's own statements included. */
function randomUpdate(dice, quads, spare) {
  const local = quads.filter((quad) => !isGlobal(quad));
  const [, , , graph] = dice.pick(dice.chance(90) && local.length > 0 ? local : quads);
  const some = (all, most) => {
    const named = all.filter((quad) => !quad.some((term) => term.startsWith('_:')));
    return named.length > 0 ? dice.some(named, 0, most) : [];
  };
  const gone = some(
    quads.filter((quad) => quad[3] === graph),
    3,
  );
  const added = some(spare, 3).map(([s, p, o]) => [s, p, o, graph]);
  quads.push(...added);
  if (graph && dice.chance(8)) return `${dice.pick(['CLEAR', 'DROP'])} SILENT GRAPH ${graph}`;
  return `DELETE DATA { ${gone.map(block).join(' ')} } ; INSERT DATA { ${added.map(block).join(' ')} }`;
}

async function contentOf(view) {
  const quads = await text(await view.export({ format: 'nquads' }));
  return { quads: quads.split('\n').sort(), graphs: view.describe().namedGraphs };
}

/** Undefined where the job is refused. */
const unlessRefused = (promise, code) =>
  promise.catch((error) => (error.code === code ? undefined : Promise.reject(error)));

async function assertCurrent(database, { name, source, job }) {
  const anew = await unlessRefused(database.dataset(source).transform(job), 'invalid');
  const actual = await unlessRefused(contentOf(database.dataset(name)), 'conflict');
  assert.deepEqual(actual, anew && (await contentOf(anew)), `${name}: ${JSON.stringify(job)}`);
  anew?.close();
}

/** Undefined where the seed gives a job that is refused from the start. */
async function story(database, operators, seed) {
  const dice = new Dice(seed);
  const all = randomCube(dice);
  // A cube is built of data that has none.
  const quads = operators[0] === 'build-cube' ? all.filter(([, , , g]) => !META.includes(g)) : all;
  const spare = quads.filter(([, , , graph]) => !META.includes(graph));
  const steps = operators.map((operator) => stepFor(dice, quads, operator));
  if (steps.includes(undefined)) return undefined;
  const live = { name: `live${seed}`, source: `source${seed}`, job: { steps } };
  const source = await database.createDataset(live.source);
  const content = quads.map((quad) => `${quad.join(' ')} .\n`).join('');
  await source.load({ content, format: 'nquads' });
  const make = (from, job, into) =>
    unlessRefused(from.transform(job, { into, live: true }), 'invalid').then(
      (made) => (made?.close(), made),
    );
  if (!(await make(source, live.job, live.name))) return undefined;
  // The same steps, as a live result of a live result.
  const chained = { ...live, name: `second${seed}` };
  if (steps.length > 1) {
    await make(source, { steps: steps.slice(0, 1) }, `first${seed}`);
    await make(database.dataset(`first${seed}`), { steps: steps.slice(1) }, chained.name);
  }
  const write = (open) => open.dataset(live.source).update(randomUpdate(dice, quads, spare));
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = dice.chance(80) ? 1 : 2; i > 0; i--) await write(database);
    await assertCurrent(database, live);
    if (steps.length > 1 && dice.chance(70)) await assertCurrent(database, chained);
  }
  return { ...live, write, runs: database.dataset(live.name).describe().live.runs };
}

test('a live result equals its job run anew, for every operator, and after a restart', async (t) => {
  const data = temporaryFolder(t);
  let database = await openDatabase({ data, workers: 1 });
  t.after(() => database.close());
  const stories = [];
  let seed = 0;
  for (const operator of Object.keys(OPERATORS)) {
    const byCell = BY_CELL.includes(operator);
    let [told, partial] = [0, 0];
    for (let tries = 0; told < (byCell ? SEEDS : 1) || (byCell && partial === 0); tries++) {
      assert.ok(tries < 10 * SEEDS, `${operator} ran ${told} times, ${partial} of them partly`);
      const one = await story(database, [operator], ++seed);
      if (one && told++ === 0) stories.push(one);
      partial += one?.runs.partial ?? 0;
    }
    if (!byCell) assert.equal(partial, 0, operator);
    t.diagnostic(`${operator}: ${partial} partial runs in ${told * ROUNDS} rounds`);
  }
  for (const { write } of stories) await write(database);
  await database.close();

  database = await openDatabase({ data, workers: 1 });
  for (const one of stories) {
    await assertCurrent(database, one);
    await one.write(database);
    await assertCurrent(database, one);
  }
});

test('so does a job of two steps, and a live result of a live result', async (t) => {
  const database = await openDatabase({ workers: 1 });
  t.after(() => database.close());
  let partial = 0;
  for (let seed = 1e6; seed < 1e6 + 4 * SEEDS; seed++) {
    const dice = new Dice(-seed);
    const one = await story(database, [dice.pick(BY_CELL), dice.pick(BY_CELL)], seed);
    if (one) partial += database.dataset(`second${seed}`).describe().live.runs.partial;
  }
  assert.ok(partial > 0);
});
