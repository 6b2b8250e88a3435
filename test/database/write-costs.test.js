// The cost of a small write must not grow with what is there. It is counted here, never timed.
import { openDatabase } from '#dist/index.js';
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readdirSync, readlinkSync, realpathSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { MessagePort } from 'node:worker_threads';

const range = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const turtle = (text) => ({ content: Buffer.from(text), format: 'trig' });

/** What cloning it copies, roughly. Shared memory is not copied. */
function bytesIn(value) {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 8;
  if (ArrayBuffer.isView(value))
    return value.buffer instanceof SharedArrayBuffer ? 8 : value.byteLength;
  return Object.entries(value).reduce((sum, [key, each]) => sum + key.length + bytesIn(each), 0);
}

const cost = { disk: 0, messages: 0 };

function spy(owner, method, note) {
  const original = owner[method];
  owner[method] = function (...args) {
    note(...args);
    return original.apply(this, args);
  };
}

const handle = await open(import.meta.filename);
spy(Object.getPrototypeOf(handle), 'write', (bytes) => (cost.disk += bytes.length));
spy(MessagePort.prototype, 'postMessage', (message) => (cost.messages += bytesIn(message)));
await handle.close();

const data = realpathSync(mkdtempSync(join(tmpdir(), 'quadcube-')));
const database = await openDatabase({ data, workers: 1 });
after(() => database.close().then(() => rmSync(data, { recursive: true })));

/** The bytes that it wrote to disk, and those that it sent to workers. */
async function costOf(work) {
  Object.assign(cost, { disk: 0, messages: 0 });
  await work();
  return { ...cost };
}

function assertAlike(late, early) {
  for (const [what, bytes] of Object.entries(late))
    assert.ok(bytes <= 1.5 * early[what], `${what}: ${bytes} bytes, and at first ${early[what]}`);
}

test('creating a dataset writes no more when there are many', async () => {
  const create = (numbers) => async () => {
    for (const n of numbers) await database.createDataset(`d${1000 + n}`);
  };
  const early = await costOf(create(range(40)));
  await create(range(40, 40))();
  const late = await costOf(create(range(80, 80)));
  assert.ok(early.disk > 0);
  assertAlike({ disk: late.disk / 80 }, { disk: early.disk / 40 });
});

test(
  'open files do not grow with the datasets',
  { skip: !existsSync('/proc/self/fd') },
  async (t) => {
    const isOurs = (fd) => {
      try {
        return readlinkSync(`/proc/self/fd/${fd}`).startsWith(data);
      } catch {
        return false;
      }
    };
    let most = 0;
    const count = () => (most = Math.max(most, readdirSync('/proc/self/fd').filter(isOurs).length));
    const timer = setInterval(count, 20);
    t.after(() => clearInterval(timer));
    const datasets = await Promise.all(range(80).map((n) => database.createDataset(`d${n}`)));
    await Promise.all(datasets.map((each) => each.update('INSERT DATA { <urn:s> <urn:p> 1 }')));
    assert.ok(count() <= 50, `${most} files were open`);
  },
);

test('a load costs its own new prefixes, however many there are', async () => {
  const dataset = await database.createDataset('prefixes');
  const declared = (numbers) => numbers.map((n) => `@prefix p${n}: <urn:n${n}:> .`).join('');
  const load = (n) => dataset.load(turtle(`${declared([n])} p${n}:s p${n}:p 1 .`));
  const loadAndRead = (n) => () => load(n).then(() => dataset.countQuads());
  await load(1000);
  await loadAndRead(1001)();
  const early = await costOf(loadAndRead(1002));
  await dataset.load(turtle(declared(range(500, 2000))));
  assert.ok(early.disk > 0 && early.messages > 0);
  assertAlike(await costOf(loadAndRead(1003)), early);
  assert.equal(Object.keys(dataset.describe().prefixes).length, 504);
});

for (const [graphs, how] of [
  [500, 'a logged'],
  [11_000, 'a checkpointed'],
]) {
  test(`after ${how} CLEAR ALL, a write costs no more than after DROP ALL`, async () => {
    const dataset = await database.createDataset(`graphs${graphs}`);
    const quad = (n) => `GRAPH <urn:g${n}> { <urn:s> <urn:p> ${n} }`;
    const write = async (n) => {
      await dataset.update(`INSERT { ${quad(n)} } WHERE {}`);
      await dataset.update(`INSERT DATA { ${quad(n + 1)} }`);
      await dataset.load(turtle('<urn:s> <urn:p> 1 .'), { graph: `urn:g${n + 2}` });
      await dataset.update(`CLEAR GRAPH <urn:g${n}>`);
      await dataset.countQuads();
    };
    const costAfter = async (update) => {
      await dataset.load(turtle(range(graphs).map(quad).join('\n')));
      await dataset.update(update);
      for (const n of [100, 110, 120]) await write(n);
      return costOf(() => write(130));
    };
    const dropped = await costAfter('DROP ALL');
    assertAlike(await costAfter('CLEAR ALL'), dropped);
    assert.equal(dataset.describe().namedGraphs, graphs);
  });
}
