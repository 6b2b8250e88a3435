import assert from 'node:assert/strict';
import { test } from 'node:test';
import { EXAMPLE, folderWith, quadcube } from '../support/command-line.js';
import { serve, testDatabase, until, warningsIn } from '../support/http-server.js';

const database = await testDatabase(EXAMPLE, { workers: 1 });
const IDLE = { operator: 'reify', predicate: 'urn:absent' };
const job = { steps: [{ operator: 'reify' }, IDLE] };
const ASYNC = { prefer: 'respond-async' };
const message = 'The step selected nothing to change.';
const NOTHING = { code: 'nothing-selected', message, count: 1, example: 'reify' };
const names = () => database.datasets().map(({ name }) => name);

const ended = (server, { headers }) =>
  until(async () => {
    const { json } = await server.get(headers.location);
    return json.expires && json;
  });

test("a step's warning is in the header of every kind of answer, which other pages may read", async (t) => {
  const server = await serve(t, database, { cors: ['http://page.example'] });
  t.after(() => database.dropDataset('kept'));
  const { result, steps } = await ended(server, await server.postJson('/olap', job, ASYNC));
  assert.deepEqual([steps[0].warnings, steps[1].warnings, steps[1].note], [[], [NOTHING], message]);
  for (const answer of [
    await server.postJson('/olap', job),
    await server.postJson('/olap?output=delta', job),
    await server.postJson('/olap?into=kept', job),
    await server.postJson('/olap', { ...job, query: 'ASK {}' }),
    await server.get(result),
  ])
    assert.deepEqual(warningsIn(answer), [{ ...NOTHING, step: 2 }]);
  const foreign = await server.postJson('/olap/reify', IDLE, { origin: 'http://page.example' });
  assert.deepEqual(warningsIn(foreign), [{ ...NOTHING, step: 1 }]);
  assert.match(foreign.headers['access-control-expose-headers'], /Quadcube-Warning/);
  assert.deepEqual(warningsIn(await server.postJson('/olap/reify?strict=true', {})), []);
});

test('a strict job fails at the step that warns, and keeps nothing', async (t) => {
  const server = await serve(t, database);
  const refusal = /^Step 2 \(reify\): .*strict.*nothing-selected/;
  const { status, json } = await server.postJson('/olap?strict=true&into=never', job);
  assert.equal(status, 422);
  assert.match(json.detail, refusal);

  const longer = { steps: [...job.steps, IDLE] };
  const path = '/olap?strict=true&into=never';
  const { error, steps } = await ended(server, await server.postJson(path, longer, ASYNC));
  assert.deepEqual([error.status, steps.length, steps[1].warnings], [422, 2, [NOTHING]]);

  await assert.rejects(database.dataset().transform(job, { strict: true, into: 'never' }), {
    code: 'invalid',
    message: refusal,
  });
  assert.deepEqual(names(), ['default']);
  const { result } = await ended(server, await server.postJson('/olap', job, ASYNC));
  assert.equal((await server.get(`${result}?strict=true`)).status, 422);
});

test('the headers hold any text as ASCII, and stay small', async (t) => {
  const server = await serve(t, database);
  const awkward = { ...NOTHING, example: 'Zoë "5%", \\ 𝄞\r\nSet-Cookie: a=b' };
  const long = { ...NOTHING, message: 'é'.repeat(5000) };
  const { transform } = Object.getPrototypeOf(database.dataset());
  t.mock.method(Object.getPrototypeOf(database.dataset()), 'transform', async function (...given) {
    const result = await transform.apply(this, given);
    result.steps[0].warnings.push(awkward, ...Array(99).fill(long));
    return result;
  });
  const answer = await server.postJson('/olap/reify', {});
  assert.match(answer.headers['quadcube-warning'], /^[ -~]{1,3200}$/);
  const [first, second, ...rest] = warningsIn(answer);
  assert.deepEqual(first, { ...awkward, step: 1 });
  assert.match(second.message, /^é+\.\.\.$/);
  const last = rest.pop();
  assert.deepEqual([last.code, 2 + rest.length + last.count], ['more-warnings', 100]);
});

test('the command line warns on standard error, and with --strict writes nothing', async (t) => {
  const cwd = folderWith(t, { 'job.json': JSON.stringify(job) });
  const run = (...flags) => quadcube(['olap', 'job.json', EXAMPLE, ...flags], { cwd });
  const [lenient, strict] = await Promise.all([run(), run('--strict')]);
  assert.match(lenient.stderr, /^Warning: The step selected nothing .*nothing-selected/m);
  assert.deepEqual([lenient.status, strict.status, strict.stdout], [0, 1, '']);
  assert.match(strict.stderr, /Step 2 .*nothing-selected/);
});

test('a job names the graphs and the cells that it leaves out', async (t) => {
  const { postJson } = await serve(t, database);
  const dataset = await database.createDataset('ragged');
  t.after(() => database.dropDataset('ragged'));
  await dataset.load(EXAMPLE);
  await dataset.update(`PREFIX : <http://example.org/>
    INSERT DATA { GRAPH :g { :Dog <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Animal . :rex a :Dog } } ;
    DELETE { GRAPH ?g { :tundra ?p :north } } INSERT { GRAPH ?g { :tundra ?p :anywhere } }
    WHERE { GRAPH ?g { :tundra ?p :north } }`);
  const examples = async (step) => {
    const answer = await postJson('/datasets/ragged/olap', { steps: [step] });
    assert.equal(answer.status, 200, answer.text);
    return warningsIn(answer)
      .map(({ example }) => example)
      .join(' ');
  };
  assert.match(await examples({ operator: 'infer' }), /example.org\/g>/);
  const levels = { 'ex:place': 'ex:Region', 'ex:time': 'ex:AllTimes' };
  assert.match(await examples({ operator: 'merge', levels }), /tundra-mon/);
});
