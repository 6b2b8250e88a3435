// Random histories of writes, folds, checkpoints and reopenings, beside a plain set of quads.
import assert from 'node:assert/strict';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';
import { DataFactory } from 'n3';
import { Dice } from '../support/random-query-data.js';

const HISTORIES = Number(process.env.QUADCUBE_HISTORIES ?? 2);
const GRAPHS = ['', '<urn:g1>', '<urn:g2>', '<urn:g3>'];
/** Past what the delta takes, so that slices are rebuilt and a checkpoint is written. */
const BULK = 10_500;

/** Graph names, each with its set of triples. The default graph's name is empty. */
class Model extends Map {
  graph(name) {
    if (!this.has(name)) this.set(name, new Set());
    return this.get(name);
  }

  get lines() {
    return [...this]
      .flatMap(([name, triples]) => [...triples].map((t) => `${t} ${name && `${name} `}.`))
      .sort();
  }
}

const block = (graph, triples) =>
  graph ? `GRAPH ${graph} { ${triples.join(' . ')} }` : triples.join(' . ');
const named = (graph) => (graph ? `GRAPH ${graph}` : 'DEFAULT');

function randomTriples(dice, bulkChance) {
  const tag = dice.between(0, 2);
  if (dice.chance(bulkChance))
    return Array.from({ length: BULK }, (_, i) => `<urn:b${i}> <urn:p${i % 3}> "${tag}-${i}"`);
  return dice.several(
    1,
    6,
    () => `<urn:s${dice.between(0, 4)}> <urn:p${dice.between(0, 2)}> <urn:s${dice.between(0, 4)}>`,
  );
}

/** Does one operation to the model, and gives its SPARQL. */
function randomOperation(dice, model) {
  const [graph, other] = [dice.pick(GRAPHS), dice.pick(GRAPHS)];
  const own = model.graph(graph);
  const data = (verb, change) => () => {
    const triples = randomTriples(dice, 0.01);
    triples.forEach(change);
    return `${verb} DATA { ${block(graph, triples)} }`;
  };
  const rename = () => {
    const [from, to] = [dice.between(0, 2), dice.between(0, 2)].map((i) => `<urn:p${i}>`);
    const moved = [...own].filter((triple) => triple.includes(from));
    for (const triple of moved) own.delete(triple);
    for (const triple of moved) model.graph(other).add(triple.replace(from, to));
    const [before, after] = [block(graph, [`?s ${from} ?o`]), block(other, [`?s ${to} ?o`])];
    return `DELETE { ${before} } INSERT { ${after} } WHERE { ${before} }`;
  };
  const clear = () => {
    own.clear();
    return `${dice.pick(['CLEAR', 'DROP'])} SILENT ${named(graph)}`;
  };
  const transfer = () => {
    const verb = dice.pick(['ADD', 'COPY', 'MOVE']);
    if (graph !== other) {
      model.set(other, new Set([...own, ...(verb === 'ADD' ? model.graph(other) : [])]));
      if (verb === 'MOVE') own.clear();
    }
    return `${graph && `CREATE SILENT GRAPH ${graph};`} ${verb} ${named(graph)} TO ${named(other)}`;
  };
  return dice.weighted(
    [10, data('INSERT', (triple) => own.add(triple))],
    [6, data('DELETE', (triple) => own.delete(triple))],
    [3, rename],
    [1, clear],
    [2, transfer],
  );
}

async function assertHolds(dataset, model, message) {
  const lines = (await (await dataset.export()).text()).split('\n').slice(0, -1);
  assert.deepEqual(lines.sort(), model.lines, message);
  assert.equal(dataset.describe().quads, lines.length, message);
  const { shardQuads } = dataset.describe();
  assert.equal(
    shardQuads.reduce((sum, quads) => sum + quads),
    lines.length,
    message,
  );
  // A lookup by object is the one that may leave shards out.
  for (const value of ['urn:s0', 'urn:s3']) {
    const expected = lines.filter((line) => line.split(' ')[2] === `<${value}>`).length;
    assert.equal(
      await dataset.countQuads(null, null, DataFactory.namedNode(value)),
      expected,
      message,
    );
  }
}

for (let seed = 1; seed <= HISTORIES; seed++) {
  test(`random history ${seed} ends with the quads of a plain set`, async (t) => {
    const dice = new Dice(seed);
    const options = {
      data: await mkdtemp(join(tmpdir(), 'quadcube-')),
      workers: 2,
      shards: 1 + (seed % 3),
      placement: seed % 2 ? 'component' : 'subject',
    };
    let database = await openDatabase(options);
    t.after(() => database.close().then(() => rm(options.data, { recursive: true })));
    const model = new Model();
    const request = (of) => dice.several(1, 3, () => randomOperation(dice, of)).join(' ;\n');

    const updates = () =>
      Promise.all(dice.several(1, 8, () => database.dataset().update(request(model))));
    const failure = () =>
      assert.rejects(
        database.dataset().update(`${request(new Model())} ; DROP GRAPH <urn:missing>`),
        { code: 'not-found' },
      );
    const load = () => {
      const [graph, replace, triples] = [
        dice.pick(GRAPHS),
        dice.chance(0.3),
        randomTriples(dice, 0.15),
      ];
      model.set(graph, new Set([...(replace ? [] : model.graph(graph)), ...triples]));
      const source = {
        format: 'ntriples',
        content: triples.map((triple) => `${triple} .\n`).join(''),
      };
      return database.dataset().load(source, { graph: graph.slice(1, -1) || 'default', replace });
    };
    // A job folds the delta first, and here writes go on while it does.
    const fold = async () => {
      const job = database
        .dataset()
        .transform({ steps: [{ operator: 'reify', predicate: '<urn:unused>' }] });
      await Promise.all([job.then((result) => result.close()), updates()]);
    };
    const reopen = async () => {
      await database.close();
      database = await openDatabase(options);
    };

    await load();
    for (let step = 0; step < 40; step++) {
      await dice.weighted([16, updates], [2, failure], [5, load], [4, fold], [1, reopen]);
      await assertHolds(database.dataset(), model, `after step ${step}`);
    }
    await reopen();
    await assertHolds(database.dataset(), model, 'after reopening');
  });
}

test('terms that no quad uses any more are given up', async (t) => {
  const database = await openDatabase({ workers: 1 });
  t.after(() => database.close());
  const dataset = database.dataset();
  await dataset.update('INSERT DATA { <urn:kept> <urn:p> "for ever" }');
  const [rounds, each] = [60, 500];
  for (let round = 0; round < rounds; round++) {
    const triples = Array.from({ length: each }, (_, i) => `<urn:${round}-${i}> <urn:q> ${i}`);
    await dataset.update(`DELETE WHERE { ?s <urn:q> ?o } ; INSERT DATA { ${triples.join(' . ')} }`);
  }
  assert.equal(await dataset.countQuads(), each + 1);
  const terms = dataset.snapshot.layers.reduce((sum, { count }) => sum + count, 0);
  assert.ok(terms < (rounds * each) / 5, `${terms} terms are stored`);
});
