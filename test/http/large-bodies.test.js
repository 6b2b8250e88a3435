// No step on the main thread may cost what a client likes. The steps are measured by their input.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Composer } from 'yaml';
import { JsonScanner } from '#dist/formats/read/json/json-scanner.js';
import { PIECE } from '#dist/http/request/pieces.js';
import { jobOutline } from '#dist/olap/job.js';
import { serve, testDatabase } from '../support/http-server.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

const database = await testDatabase(undefined, { workers: 1 });
const longestInput = ({ mock }) => Math.max(0, ...mock.calls.map((c) => c.arguments[0].length));

test('a long form is decoded in pieces, wherever they cut its escapes', async (t) => {
  const { send } = await serve(t, database);
  const decode = t.mock.method(globalThis, 'decodeURIComponent');
  const [sent, meant] = ['%F0%9F%98%80+%C3%A4%%41=😀ä%26', '😀 ä%A=😀ä&'];
  for (let shift = 0; shift < sent.length; shift += 2) {
    const count = Math.ceil((2.1 * PIECE) / sent.length);
    const query = `SELECT+("${sent.repeat(count)}"+AS+?x){}`;
    const { json } = await send('POST', '/sparql', FORM, `${'&'.repeat(shift)}a&query=${query}&b=`);
    assert.ok(json.results.bindings[0].x.value === meant.repeat(count), `shifted by ${shift}`);
  }
  assert.ok(longestInput(decode) <= PIECE);
  const broken = await send('POST', '/sparql', FORM, `query=ASK{}${'+'.repeat(PIECE)}%FF`);
  assert.match(broken.json.detail, /%FF in a parameter/);
  const crowded = await send('POST', '/sparql', FORM, `query=ASK{}${'&a'.repeat(100_000)}`);
  assert.match(crowded.json.detail, /100000 parameters/);
});

test('long JSON that is malformed or holds too much is refused without being parsed', async (t) => {
  const { send, get } = await serve(t, database);
  const parse = t.mock.method(JSON, 'parse');
  const steps = `{"steps":[\n${'{},'.repeat(140_000)}`;
  for (const path of ['/olap', '/cube/table']) {
    const { status, json } = await send('POST', path, {}, `${steps}x]}`);
    assert.deepEqual([status, json.line, json.column], [400, 2, 420_001]);
    assert.ok(longestInput(parse) < PIECE);
  }
  assert.match((await send('POST', '/olap', {}, steps)).json.detail, /Unexpected end/);
  assert.match((await send('POST', '/olap', {}, `${steps}{}]}`)).json.detail, /max-body-size/);
  assert.ok(longestInput(parse) < PIECE);
  const deep = `{"steps":${'['.repeat(9000)}${']'.repeat(9000)}}`;
  assert.equal((await send('POST', '/olap', {}, deep)).status, 413);
  assert.equal((await get('/data', { accept: 'a/b,'.repeat(5000) })).status, 431);
});

test('a worker checks a job against its schema', async (t) => {
  const { postJson } = await serve(t, database);
  const check = t.mock.method(jobOutline._zod, 'run');
  const job = { steps: [{ operator: 'reify' }], query: `ASK {} #${'ä'.repeat(PIECE)}` };
  assert.equal((await postJson('/olap', job)).json.boolean, true);
  assert.equal(check.mock.callCount(), 0);
  jobOutline.safeParse(job);
  assert.equal(check.mock.callCount(), 1);
});

test('the scanner agrees with JSON.parse on every text one edit away from a sample', () => {
  const sample =
    '{"a\\n\\u00e4": [-0.5e+10, 12E3, 0, true, false, null, {}, [[]], ""],\n"b": {"c": 1}}';
  for (let at = 0; at <= sample.length; at++) {
    const [before, after] = [sample.slice(0, at), sample.slice(at)];
    const edits = [...'{}[],:"\\ \n\x0101-+.eutx'].flatMap((c) => [c + after, c + after.slice(1)]);
    for (const rest of ['', after.slice(1), ...edits]) {
      const scanner = new JsonScanner();
      assert.equal(scanner.write(before), at);
      const parse = () => JSON.parse(before + rest);
      if (scanner.write(rest) === rest.length && scanner.isWhole) parse();
      else assert.throws(parse, SyntaxError, before + rest);
    }
  }
});

test("a form's definition is refused unparsed if it is too long", async (t) => {
  const { send } = await serve(t, database);
  const head = '--cut\r\nContent-Disposition: form-data; name="cube"\r\n\r\n';
  const body = `${head}${'- a\n'.repeat(70_000)}\r\n--cut--\r\n`;
  const headers = { 'content-type': 'multipart/form-data; boundary=cut' };
  assert.equal((await send('POST', '/data', headers, body)).status, 413);
});

test('a worker parses a long definition', async (t) => {
  const { send } = await serve(t, database);
  const compose = t.mock.method(Composer.prototype, 'compose');
  const part = (name, text) =>
    `--cut\r\nContent-Disposition: form-data; name="${name}"; filename="${name}"\r\n\r\n${text}\r\n`;
  const upload = (definition) => {
    const body = `${part('cube.yaml', definition)}${part('t.csv', 'a,b\nx,2\n')}--cut--\r\n`;
    const headers = { 'content-type': 'multipart/form-data; boundary=cut' };
    return send('POST', '/datasets/defined/data', headers, body);
  };
  await database.createDataset('defined');
  const comments = '# A comment.\n'.repeat(1000);
  const sound = await upload(
    `${comments}facts: t\ndimensions: { a: { levels: { a: a } } }\nmeasures: { b: { function: sum, of: b } }`,
  );
  assert.equal(sound.status, 200, sound.text);
  assert.equal((await upload(`${comments}a: [`)).json.line, 1001);
  assert.equal(compose.mock.callCount(), 0);
  assert.equal((await upload('a: [')).json.line, 1);
  assert.equal(compose.mock.callCount(), 1);
});

test('decoding a body ends at the timeout', async (t) => {
  const { send } = await serve(t, database);
  const body = `query=ASK{}${'+'.repeat(3 * PIECE)}%FF`;
  const { status, json } = await send('POST', '/sparql?timeout=0.000001', FORM, body);
  assert.deepEqual([status, json.code], [503, 'limit']);
});

test('an error quotes only the ends of a huge name', async (t) => {
  const { query } = await serve(t, database);
  const { json } = await query(`ASK { ${'a'.repeat(100_000)}:b ?p ?o }`);
  assert.ok(json.detail.length < 20_000);
  assert.match(json.detail, /is not declared/);
});
