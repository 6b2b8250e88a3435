// Further files, keys and links of tables on Spark, against the embedded engine.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { files } from '../../support/loaded-tables.js';
import { bothEngines } from '../../support/spark-loads.js';

const newPair = await bothEngines();

test('a further file without a key adds its rows, and the same rows again add nothing', async () => {
  const pair = await newPair();
  const first = await pair.load(
    files({ 'a.csv': 'x,y\n1,2.5\n1,2.5\n3,\n', 'b.csv': 'y,x\n,3\n7,7\n' }),
  );
  assert.deepEqual(first.codes, ['equal-rows']);
  const second = await pair.load(
    files({ 'c.csv': 'y;x\n;3\n2,5;1\n2,5;1\n', 'd.csv': 'x,y\n7,7\n8,8\n' }),
  );
  assert.deepEqual(second.codes, ['already-loaded', 'equal-rows']);
  assert.match((await pair.load(files({ 'e.csv': 'x,y\nmany,1\n' }))).refusal, /change the type/);
});

const CUBE = {
  tables: { sales: { links: { shop: 'shops' } }, shops: { key: 'code', label: 'name' } },
  facts: 'sales',
  dimensions: { seller: { levels: { shop: 'shop', city: 'shop/city' } } },
};
const TABLES = {
  'sales.csv': 'shop,sold\nn,1\na b/é,2\n..,3\nw,4\nNA,5\n',
  'shops.csv': 'code,name,city\nn,North,Graz\na b/é,"Odd ""one""",Linz\nNA,Nowhere,Graz\n',
};

test('a linked table that grows places the facts anew', async () => {
  const pair = await newPair();
  const { codes } = await pair.load(files(TABLES), { cube: CUBE });
  assert.deepEqual(codes, ['key-read-as-missing', 'links-without-target']);
  const grown = await pair.load(
    files({ 'more.csv': 'code,name,city\nn,North,Graz\nw,West,Wels\n' }),
  );
  assert.deepEqual(grown.codes, ['equal-rows']);
  const other = await pair.load(files({ 'other.csv': 'code,name,city\nn,North,Wels\n' }));
  assert.match(other.refusal, /holds a different row/);
  const keyless = await pair.load(files({ 'none.csv': 'code,name,city\nq,Q,Wels\n,None,Wels\n' }));
  assert.match(keyless.refusal, /no value in its key/);
});

test('build-cube gives held tables their keys, labels and links', async () => {
  const pair = await newPair();
  await pair.load(files(TABLES));
  const wrong = { tables: { shops: { key: 'city' } }, facts: 'sales' };
  assert.match(
    (await pair.step({ operator: 'build-cube', definition: wrong })).refusal,
    /is repeated/,
  );
  const { codes } = await pair.step({ operator: 'build-cube', definition: CUBE });
  assert.deepEqual(codes, ['links-without-target']);
});

test('a load gives a held table a key, and links new rows to it by value', async () => {
  const pair = await newPair();
  await pair.load(files({ 'sizes.csv': 'mass,name\n1e-7,dust\n2.5e0,stone\n1e21,moon\n' }));
  const cube = {
    tables: { sizes: { key: 'mass' }, finds: { links: { size: 'sizes' } } },
    facts: 'finds',
    dimensions: { size: { levels: { size: 'size' } } },
  };
  const { codes } = await pair.load(files({ 'finds.csv': 'size,n\n2.50,1\n1e21,2\n300,3\n' }), {
    cube,
  });
  assert.deepEqual(codes, ['links-without-target']);
});

test('a held table does not lose its key', async () => {
  const [spark] = (await newPair()).datasets();
  await spark.load(files({ 't.csv': 'a,b\n1,2\n' }), {
    cube: { tables: { t: { key: 'a' } }, facts: 't' },
  });
  const definition = { tables: { t: {} }, facts: 't' };
  await assert.rejects(spark.transform({ steps: [{ operator: 'build-cube', definition }] }), {
    code: 'unsupported',
    message: /Taking the key from the held table t/,
  });
});
