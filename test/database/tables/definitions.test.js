import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openDatabase } from '#dist/index.js';
import { datasetWith, testDatabase } from '../../support/library.js';
import { BASE, codesOf, exportOf, files, quadsOf, rowsOf } from '../../support/loaded-tables.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const database = await testDatabase();

const DATA = {
  'sales.csv': 'shop,sold\nn,5\nn,5\ns,2\nw,12\nNA,1\n',
  'shops.csv': 'code,name,region\nn,North,up\ns,South,down\n',
};
const CUBE = {
  tables: { sales: { links: { shop: 'shops' } }, shops: { key: 'code', label: 'name' } },
  facts: 'sales',
  dimensions: { place: { levels: { shop: 'shop', region: 'shop/region' } } },
  measures: { sold: { function: 'sum', of: 'sold' } },
};
const YAML = `tables:
  sales: { file: sales.csv, links: { shop: shops } }
  shops:
    file: shops.csv
    key: code
    label: name
facts: sales
dimensions: { place: { levels: { shop: shop, region: shop/region } } }
measures: { sold: { function: sum, of: sold } }
`;
const BY_SHOP =
  'SELECT ?s (SUM(?v) AS ?n) { GRAPH ?g { [] sales:shop ?s ; sales:sold ?v } } GROUP BY ?s';
const STATED_KEYS = `SELECT ?s ?k { ?s qc:key ?k FILTER STRSTARTS(STR(?s), "${BASE}shops/") }`;

const withTables = (tables) => ({ ...CUBE, tables: { ...CUBE.tables, ...tables } });

async function loaded(contents = DATA, cube = CUBE) {
  const dataset = await datasetWith(database);
  await dataset.load(files(contents), { cube });
  return dataset;
}

function folderWith(t, contents) {
  const folder = temporaryFolder(t);
  for (const [name, content] of Object.entries(contents))
    writeFileSync(join(folder, name), content);
  return folder;
}

/** Without the hashes in the names of rows, which depend on how the file was first read. */
const unhashed = (quads) => quads.map((quad) => quad.replace(/\/[\da-f]{16}-/, '/')).sort();

test("a link's value is the target's node, which gets its row when that arrives", async () => {
  const dataset = await datasetWith(database);
  const { added, warnings } = await dataset.load(files(DATA), { cube: CUBE });
  assert.equal(added, dataset.describe().quads);
  assert.deepEqual(
    warnings.map(({ code, count, example }) => [code, count, example]),
    [['links-without-target', 1, 'w']],
  );
  assert.deepEqual(await rowsOf(dataset, BY_SHOP), ['<shops/n> 10', '<shops/s> 2', '<shops/w> 12']);
  assert.deepEqual(await rowsOf(dataset, STATED_KEYS), ['<shops/w> "w"']);

  const before = await quadsOf(dataset);
  const report = await dataset.load(files({ 'new.csv': 'code,name,region\nw,West,up\n' }));
  const after = await quadsOf(dataset);
  const lacking = (some, others) => some.filter((quad) => !others.includes(quad)).length;
  assert.deepEqual(
    [report.added, report.removed],
    [lacking(after, before), lacking(before, after)],
  );
  assert.deepEqual(
    after,
    await quadsOf(await loaded({ ...DATA, 'shops.csv': `${DATA['shops.csv']}w,West,up\n` })),
  );
});

test('keys that differ in punctuation or case are different rows', async () => {
  const keys = ['5+', '5-', 'a', 'A', 'a b', 'a_b', 'a%20b', '...x', '.a', 'é/<>'];
  const dataset = await loaded({
    'sales.csv': `shop,sold\n${keys.map((key, i) => `${key},${i}`).join('\n')}`,
    'shops.csv': `code,name,region\n${keys.map((key, i) => `${key},s${i},r`).join('\n')}`,
  });
  assert.deepEqual(
    await rowsOf(dataset, 'SELECT ?v ?l { [] sales:sold ?v ; sales:shop/rdfs:label ?l }'),
    keys.map((_, i) => `${i} "s${i}"`),
  );
});

test('a key that a link takes for no value warns, and can be kept', async () => {
  const data = { ...DATA, 'shops.csv': `${DATA['shops.csv']}w,West,up\nNA,Namibia,down\n` };
  const dataset = await datasetWith(database);
  assert.deepEqual(codesOf(await dataset.load(files(data), { cube: CUBE })), [
    'key-read-as-missing',
  ]);
  const kept = await loaded(data, withTables({ sales: { ...CUBE.tables.sales, missing: [] } }));
  assert.ok((await rowsOf(kept, BY_SHOP)).includes('<shops/NA> 1'));
});

test('links meet keys of another type', async () => {
  for (const [links, keys] of [
    [
      ['7.0', '1.5'],
      ['7', '8'],
    ],
    [
      ['7', '8'],
      ['7', 'x'],
    ],
    [
      ['7', 'x', 'y', 'z'],
      ['7.0', '2.5'],
    ],
    [
      ['7.10', '1.5'],
      ['7.10', '7.1', 'x', 'y'],
    ],
  ]) {
    const dataset = await loaded({
      'sales.csv': `shop,sold\n${links.map((link, i) => `${link},${i}`).join('\n')}`,
      'shops.csv': `code,name,region\n${keys.map((key, i) => `${key},s${i},r`).join('\n')}`,
    });
    assert.deepEqual(
      await rowsOf(dataset, 'SELECT ?v ?l { [] sales:sold ?v ; sales:shop/shops:name ?l }'),
      ['0 "s0"'],
    );
  }
});

test('a table may link to itself, and two tables may read one file', async () => {
  const staff = { file: 'staff.csv', key: 'id' };
  const dataset = await loaded(
    { 'staff.csv': 'id,boss\n2,1\n1,\n' },
    { tables: { staff: { ...staff, links: { boss: 'staff' } }, copy: staff }, facts: 'staff' },
  );
  assert.deepEqual(
    await rowsOf(dataset, 'SELECT ?a ?b { ?a staff:boss/staff:id ?n . ?b copy:id ?n }'),
    ['<staff/2> <copy/1>'],
  );
});

test('a repeated or missing key is refused with its lines', async () => {
  const head = 'code,name,region\n';
  for (const [shops, message] of [
    [
      { 'shops.csv': `${head}n,a,b\ns,a,b\nn,a,b\n` },
      /"n" is repeated in shops\.csv, on line 2 and line 4/,
    ],
    [
      { 'shops.csv': `${head}n,a,b\n,c,d\n` },
      /line 3 of shops\.csv has no value in its key, "code"/,
    ],
    [{ 'more.csv': `${head}s,a,b\n` }, /line 3 of shops\.csv and line 2 of more\.csv/],
  ])
    await assert.rejects(loaded({ ...DATA, ...shops }), { code: 'invalid', message });

  const dataset = await loaded();
  await assert.rejects(
    dataset.load(files({ 'x.csv': `${head}e,a,b\nn,a,b\n` })),
    /"n" on line 3 of x\.csv .* holds a different row/,
  );
  const grown = await dataset.load(files({ 'x.csv': `${DATA['shops.csv']}e,East,up\n` }));
  assert.deepEqual([grown.added, codesOf(grown)], [5, ['equal-rows']]);
});

test('a wrong definition names its key, its line and the nearest names', async () => {
  for (const [right, wrong, message] of [
    ['key: code', 'key: cod', /c\.yaml, line 5, key "tables\.shops\.key": .*Nearest: code/],
    ['label: name', 'label: Name', /line 6, key "tables\.shops\.label": .*Nearest: name/],
    ['shop: shops', 'shp: shops', /line 2, key "tables\.sales\.links\.shp": .*Nearest: shop/],
    ['shop: shops', 'shop: shop', /line 2, .*Unknown table "shop"\. Nearest: shops/],
    ['key: code', '', /line 2, .*shops needs a "key"/],
    ['key: code', 'columns: { cod: { type: string } }', /line 5, .*Nearest: code/],
    ['facts: sales', 'facts: sale', /line 7, key "facts": .*Nearest: sales/],
  ])
    await assert.rejects(loaded(DATA, { name: 'c.yaml', content: YAML.replace(right, wrong) }), {
      code: 'invalid',
      message,
    });
});

test('a definition is read as people save it, with its files beside it, each once', async (t) => {
  const saved = Buffer.from(`\ufeff${YAML.replaceAll('\n', '\r\n')}`, 'utf16le');
  const folder = folderWith(t, { ...DATA, 'cube.yaml': saved });
  const cube = join(folder, 'cube.yaml');
  const dataset = await datasetWith(database);
  const report = await dataset.load(`${folder}/./sales.csv`, { cube });
  assert.deepEqual(codesOf(report), ['links-without-target']);
  assert.deepEqual(await quadsOf(dataset), await quadsOf(await loaded()));

  const again = await dataset.load([], { cube, strict: true });
  assert.deepEqual([again.added, again.removed, again.version], [0, 0, report.version]);
  rmSync(join(folder, 'shops.csv'));
  assert.deepEqual(codesOf(await dataset.load([], { cube })), ['file-missing']);
  await assert.rejects(loaded({}, cube), /line 4, key "tables\.shops\.file": There is no file/);
});

test('a definition may end its lines in CR, and is told of what pasting brought along', async () => {
  const text = (content) => loaded(DATA, { name: 'c.yaml', content });
  await assert.rejects(
    text(YAML.replace('key: code', 'key: cod').replaceAll('\n', '\r')),
    /line 5, key/,
  );
  await assert.rejects(text(`\`\`\`yaml\n${YAML}\`\`\``), /line 1.*Markdown/);
  await assert.rejects(text(YAML.replace('facts: ', 'facts:\xa0')), /line 7.*no-break space/);
});

test('a definition that comes as text opens no file, and takes sources as they arrive', async (t) => {
  const folder = folderWith(t, DATA);
  const cube = { name: 'c.yaml', content: YAML.replaceAll('file: ', `file: ${folder}/`) };
  await assert.rejects(loaded({}, cube), /No file .*sales\.csv was given/);
  async function* parts() {
    yield* files(DATA).reverse();
  }
  const dataset = await datasetWith(database);
  await dataset.load(parts(), { cube });
  assert.deepEqual(await quadsOf(dataset), await quadsOf(await loaded()));
  assert.equal((await dataset.load([], { cube, strict: true })).added, 0);
});

test('a further file is read with the settings of its table, also after export and reload', async () => {
  const cube = withTables({ sales: { ...CUBE.tables.sales, decimal: ',', missing: ['?'] } });
  const first = await loaded({ ...DATA, 'sales.csv': 'shop;sold\nn;1,500\n' }, cube);
  const dataset = await datasetWith(database);
  await dataset.load({ content: await exportOf(first) });
  assert.deepEqual(await quadsOf(dataset), await quadsOf(first));
  await dataset.load(files({ 'july.csv': 'shop;sold\nn;2,250\nn;?\ns;1,125\n' }));
  assert.deepEqual(
    (await rowsOf(dataset, BY_SHOP)).map((row) => Number(row.split(' ')[1])),
    [3.75, 1.125],
  );
  await dataset.load(files({ 'commas.csv': 'shop,sold\ns,"0,5"\n' }), { strict: true });
  assert.match((await rowsOf(dataset, BY_SHOP))[1], / 1\.625$/);
  const other = await dataset.load(files({ 'june.csv': 'shop,Sold\nn,1\n' }));
  assert.deepEqual(codesOf(other), ['table-outside-cube']);
  await assert.rejects(
    dataset.load(files({ 'sales.csv': 'shop,price\nn,1\n' })),
    /lacks "sold", and also has "price"/,
  );
});

test('a file that other settings read is not counted twice', async () => {
  const sales = (decimal) => withTables({ sales: { ...CUBE.tables.sales, decimal } });
  const data = { ...DATA, 'sales.csv': 'shop;sold\nn;1,500\n' };
  const dataset = await loaded(data, sales(','));
  await assert.rejects(dataset.load(files(data), { cube: sales('.') }), /would count twice/);
});

test('facts that come as RDF join a defined cube', async () => {
  const dataset = await loaded();
  const content = `<urn:sale> a <${BASE}sales> ; <${BASE}sales#shop> <${BASE}shops/s> ; <${BASE}sales#sold> 1 .`;
  assert.equal((await dataset.load({ content })).added, 3);
  assert.deepEqual(await rowsOf(dataset, BY_SHOP), ['<shops/n> 10', '<shops/s> 3', '<shops/w> 12']);
  assert.equal((await dataset.load({ content })).added, 0);

  const together = await datasetWith(database);
  await together.load([{ content: await exportOf(await loaded()) }, { content }]);
  assert.deepEqual(await quadsOf(together), await quadsOf(dataset));
});

test('tables that were loaded without a definition get its keys, labels and links', async () => {
  const expected = unhashed(await quadsOf(await loaded()));
  const plain = async () => {
    const dataset = await datasetWith(database);
    await dataset.load(files(DATA));
    return dataset;
  };
  const result = await (
    await plain()
  ).transform({ steps: [{ operator: 'build-cube', definition: CUBE }] });
  assert.deepEqual(unhashed(await quadsOf(result)), expected);
  assert.deepEqual(codesOf(result.steps[0]), ['links-without-target']);
  await result.close();
  for (const sources of [[], files(DATA)]) {
    const dataset = await plain();
    assert.ok(
      codesOf(await dataset.load(sources, { cube: CUBE })).includes('links-without-target'),
    );
    assert.deepEqual(unhashed(await quadsOf(dataset)), expected);
  }
});

test('a cube takes another key and label, or none', async () => {
  const data = { ...DATA, 'sales.csv': 'shop,sold\nn,5\nSouth,2\n' };
  const dataset = await loaded(data);
  const unlinked = { tables: { sales: {}, shops: {} }, facts: 'sales' };
  const withoutRowNames = async (cube) =>
    (await quadsOf(cube)).map((quad) => quad.replace(/[\da-f]{16}-\d/, '')).sort();
  for (const cube of [withTables({ shops: { key: 'name', label: 'region' } }), unlinked, CUBE]) {
    await dataset.load([], { cube });
    assert.deepEqual(
      await withoutRowNames(dataset),
      await withoutRowNames(await loaded(data, cube)),
    );
  }
});

test('build-cube takes the suggestion for the files that were loaded, and no file that was not', async () => {
  const dataset = await datasetWith(database);
  const { definition } = await dataset.suggestCube(files(DATA));
  const job = { steps: [{ operator: 'build-cube', definition }] };
  await assert.rejects(dataset.transform(job), { message: /reads no file/ });
  await dataset.load(files(DATA));
  assert.deepEqual(
    await quadsOf(await dataset.transform(job)).then(({ length }) => length),
    (await quadsOf(await loaded(DATA, 'auto'))).length,
  );
});

test('build-cube refuses what it cannot do to a table that is held', async () => {
  const dataset = await datasetWith(database);
  await dataset.load(files(DATA));
  for (const [sales, message] of [
    [{ file: 'more.csv' }, /"tables\.sales\.file": .*reads no file/],
    [{ decimal: ',' }, /"tables\.sales\.decimal": .*read without this setting/],
    [{ columns: { sold: { type: 'string' } } }, /"tables\.sales\.columns\.sold\.type"/],
    [{ key: 'shop' }, /"shop" cannot be the key of sales: "n" is repeated/],
  ]) {
    const steps = [{ operator: 'build-cube', definition: withTables({ sales }) }];
    await assert.rejects(dataset.transform({ steps }), { code: 'invalid', message });
  }
});

test('auto gives what its suggestion gives, and keeps a stored definition', async () => {
  const sales = Array.from(
    { length: 40 },
    (_, i) => `${'ns'[i % 2]},2024-0${1 + (i % 3)}-15,${i * 3}.5`,
  );
  const data = { ...DATA, 'sales.csv': `shop,day,sold\n${sales.join('\n')}\nNA,2024-01-20,1\n` };
  const dataset = await loaded(data, 'auto');
  const { text } = await dataset.suggestCube(files(data));
  assert.deepEqual(
    await quadsOf(dataset),
    await quadsOf(await loaded(data, { name: 'c.yaml', content: text })),
  );

  const late = await datasetWith(database);
  await late.load(files({ 'sales.csv': data['sales.csv'] }));
  await late.load(files({ 'shops.csv': data['shops.csv'] }), { cube: 'auto' });
  assert.deepEqual(await rowsOf(late, BY_SHOP), await rowsOf(dataset, BY_SHOP));
  assert.equal((await (await loaded()).load([], { cube: 'auto' })).added, 0);
});

test('a refused load leaves nothing behind, in memory or in the data folder', async (t) => {
  const data = temporaryFolder(t);
  const first = await openDatabase({ data, workers: 1 });
  const dataset = first.dataset();
  for (const [options, message] of [
    [{ cube: CUBE, strict: true }, /links-without-target/],
    [{ cube: { ...CUBE, measures: { m: { function: 'sum', of: 'sol' } } } }, /Nearest: sold/],
    [{ cube: CUBE, graph: 'urn:g' }, /one graph/],
  ])
    await assert.rejects(dataset.load(files(DATA), options), { code: 'invalid', message });
  assert.deepEqual([dataset.isNew, { ...dataset.describe().prefixes }], [true, {}]);
  await dataset.load(files(DATA), { cube: CUBE });
  await first.close();

  const second = await openDatabase({ data, workers: 1 });
  t.after(() => second.close());
  await second.dataset().load(files({ 'more.csv': 'shop,sold\ns,1\n' }));
  assert.deepEqual(await rowsOf(second.dataset(), BY_SHOP), [
    '<shops/n> 10',
    '<shops/s> 3',
    '<shops/w> 12',
  ]);
  await second.close();
});

test('columns that are long enough to be moved to their cells in place keep every value', async () => {
  const rows = Array.from({ length: 70_000 }, (_, i) => [
    i % 3 ? 'n' : 's',
    i % 11,
    i % 3 ? 1 : '',
  ]);
  const dataset = await loaded({ ...DATA, 'sales.csv': `shop,sold,north\n${rows.join('\n')}` });
  const sold = (shop) => rows.reduce((sum, row) => sum + (row[0] === shop ? row[1] : 0), 0);
  assert.deepEqual(await rowsOf(dataset, BY_SHOP), [
    `<shops/n> ${sold('n')}`,
    `<shops/s> ${sold('s')}`,
  ]);
  const tens = 'SELECT (COUNT(*) AS ?n) { GRAPH ?g { [] sales:sold 10 ; sales:north 1 } }';
  assert.deepEqual(await rowsOf(dataset, tens), [
    `${rows.filter((row) => row[1] === 10 && row[2]).length}`,
  ]);
  assert.equal(dataset.snapshot.tensor.roomy, undefined);
});
