import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { listDocuments } from '#dist/formats/read/open-documents.js';
import { serve } from '../../support/http-server.js';
import { collect, datasetWith, linesOf, testDatabase } from '../../support/library.js';
import { mockServer } from '../../support/loopback.js';
import { readRdf, sortedLines } from '../../support/read-rdf.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { zipOf } from '../../support/zip.js';

const pathOf = (name) => join(import.meta.dirname, '../../fixtures/packed', name);
const bytesOf = (name) => readFileSync(pathOf(name));
const [A, B] = ['<urn:x:a> <urn:x:p> "1"', '<urn:x:b> <urn:x:p> "2"'];
const SALES = 'shop,sold\nEast,3\nWest,4\n';
const ALL = 'SELECT ?s ?p ?o { ?s ?p ?o }';
const SOLD = 'SELECT (SUM(?n) AS ?sum) { ?row sales:sold ?n }';
const DAMAGED = { code: 'syntax', message: /damaged or cut short/ };
const TWO = ['two.nt.bz2', 'two.nt.xz', 'two.nt.zst', 'two.zip'];

const database = await testDatabase({ allowRemote: ['127.0.0.1'] });
const lines = async (source) => sortedLines((await readRdf(source)).quads);

async function loaded(source, options) {
  const dataset = await datasetWith(database);
  return { dataset, ...(await dataset.load(source, options)) };
}

async function* inPieces(bytes) {
  for (let at = 0; at < bytes.length; at += 7) yield bytes.subarray(at, at + 7);
}

function setVariable(t, name, value) {
  const before = process.env[name];
  process.env[name] = value;
  t.after(() => (before === undefined ? delete process.env[name] : (process.env[name] = before)));
}

for (const name of [...TWO, 'zip64.zip', 'piped.zip']) {
  test(`${name} is read to its end, from a file or a stream, and under gzip too`, async () => {
    assert.deepEqual(await lines(pathOf(name)), [A, B]);
    assert.deepEqual(await lines({ content: inPieces(bytesOf(name)) }), [A, B]);
    assert.deepEqual(await lines({ content: gzipSync(bytesOf(name)) }), [A, B]);
  });
}

for (const name of TWO) {
  test(`${name} is refused if it is cut or corrupt, and never read in part`, async () => {
    const whole = bytesOf(name);
    // A file that ends with its first stream is whole, as far as anyone can tell.
    const second = name === 'two.zip' ? -1 : whole.indexOf(whole.subarray(0, 4), 1);
    for (let at = 6; at < whole.length; at += 11) {
      if (at !== second) await assert.rejects(lines({ content: whole.subarray(0, at) }), DAMAGED);
      const content = Buffer.from(whole).fill(whole[at] ^ 0x10, at, at + 1);
      const read = await lines({ content }).catch(({ name }) =>
        assert.equal(name, 'QuadcubeError'),
      );
      // The names of entries have no checksum, and an entry that is passed over is told.
      if (read && name !== 'two.zip') assert.deepEqual(read, [A, B], `byte ${at}`);
    }
    if (second < 0) return;
    await assert.rejects(lines({ content: whole.subarray(0, second + 2) }), DAMAGED);
    await assert.rejects(lines({ content: Buffer.concat([whole, Buffer.from(A)]) }), DAMAGED);
  });

  test(`${name} is read in an upload, in a form and by LOAD`, async (t) => {
    const { url } = await serve(t, database);
    const form = new FormData();
    form.append('file', new Blob([bytesOf(name)]), name);
    const type = { 'content-type': name.endsWith('zip') ? 'application/zip' : 'application/x-xz' };
    for (const request of [{ body: form }, { body: bytesOf(name), headers: type }]) {
      const dataset = await datasetWith(database);
      await fetch(`${url}/datasets/${dataset.name}/data`, { method: 'POST', ...request });
      assert.deepEqual(await linesOf(dataset, ALL), [A, B]);
    }
    const remote = await mockServer(t, (_, response) => response.end(bytesOf(name)));
    const dataset = await datasetWith(database);
    await dataset.update(`LOAD <${remote.url}/${name}>`);
    assert.deepEqual(await linesOf(dataset, ALL), [A, B]);
  });
}

test('bzip2 is read where no program for it is installed', async (t) => {
  setVariable(t, 'PATH', temporaryFolder(t));
  const whole = bytesOf('two.nt.bz2');
  assert.deepEqual(await lines({ content: whole }), [A, B]);
  await assert.rejects(lines({ content: whole.subarray(0, -10) }), /unexpected end of file/);
  await assert.rejects(lines({ content: Buffer.from(whole).fill(0, 11, 12) }), /CRC/);
});

test('a small file that unpacks to a huge one is refused', async (t) => {
  const blank = '\n'.repeat(2 << 20);
  const many = zipOf(
    Object.fromEntries([...'abcdefghijklmnopqrst'].map((n) => [`${n}.nt`, blank])),
  );
  const nested = zipOf({ 'a.nt.xz': bytesOf('blank.nt.xz') });
  const files = ['bz2', 'xz', 'zst'].map((ending) => bytesOf(`blank.nt.${ending}`));
  for (const content of [...files, many, nested]) {
    const [file] = await listDocuments([{ content }], { limits: { maxExpansion: 100 } });
    const drain = async () => {
      for await (const [, document] of file.documents()) await collect(document.chunks(1 << 20));
    };
    await assert.rejects(drain, { code: 'too-large', message: /maxExpansion/ });
  }
  const { query } = await serve(t, database, { maxBodySize: 100_000 });
  assert.match((await query(bytesOf('blank.nt.xz'))).json.detail, /max-body-size/);
});

test('a stalled stream does not hold up another', async () => {
  const stalled = new PassThrough();
  // More than is needed to tell the compression.
  stalled.write(Buffer.concat(Array(600).fill(bytesOf('two.nt.xz'))));
  const waiting = lines({ content: stalled });
  assert.deepEqual(await lines(pathOf('two.nt.xz')), [A, B]);
  stalled.end();
  assert.deepEqual(await waiting, [A, B]);
});

test('what cannot be unpacked is named', async () => {
  await assert.rejects(lines(pathOf('sha256.nt.xz')), /xz with SHA-256.*Unpack it first/);
  await assert.rejects(lines(pathOf('encrypted.zip')), /encrypted.zip\/a.nt is encrypted/);
  await assert.rejects(lines({ content: zipOf({ 'a.png': '' }) }), /no RDF files.*a\.png/);
  await assert.rejects(lines({ content: zipOf({}) }), /no RDF files/);
  const workbook = zipOf({ '[Content_Types].xml': '<a/>', 'xl/workbook.xml': '<a/>' });
  await assert.rejects(lines({ content: workbook }), /spreadsheet workbook/);
});

test('a ZIP archive is read as a folder is, and leaves no file behind', async (t) => {
  const folder = temporaryFolder(t);
  setVariable(t, 'TMPDIR', folder);
  const content = zipOf({
    'dump/': '',
    'dump/a.ttl': '_:x <urn:x:p> 1 .',
    './dump/b.nt.gz': gzipSync('_:x <urn:x:p> "2" .'),
    '../outside': `${A} .`,
    'dump/.hidden.nt': 'x',
    '__MACOSX/dump/a.ttl': 'x',
    'README.txt': 'About the dump',
    'inner.zip': bytesOf('two.zip'),
    'sales.csv': SALES,
  });
  const { dataset, added, warnings } = await loaded({ name: 'all.zip', content });
  assert.equal(added, 3);
  assert.deepEqual(await linesOf(dataset, 'SELECT (COUNT(DISTINCT ?s) AS ?n) {?s ?p ?o}'), ['3']);
  const told = warnings.map(({ code, count, example }) => [code, count, example]);
  assert.deepEqual(told, [['entries-passed-over', 3, 'all.zip/README.txt']]);
  assert.deepEqual(readdirSync(folder), []);
  await assert.rejects(
    loaded({ name: 'a.zip', content: zipOf({ 'b.nt': '\n?' }) }),
    /a.zip\/b.nt at line 2/,
  );
});

test('an entry that does not match its checksum is refused', async () => {
  const content = bytesOf('two.zip');
  // The checksum of the last entry in the directory.
  content[content.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  await assert.rejects(lines({ content }), /b\.nt is damaged.*checksum/);
});

test('an archive in a folder is read if its name tells a syntax, and is told otherwise', async (t) => {
  const folder = temporaryFolder(t);
  writeFileSync(join(folder, 'a.ttl.zip'), zipOf({ 'a.ttl': '<b> <urn:x:p> 1 .' }));
  writeFileSync(join(folder, 'backup.zip'), bytesOf('two.zip'));
  const { dataset, warnings } = await loaded(folder);
  assert.match((await linesOf(dataset, ALL)).join(), /^<file:.*a\.ttl\.zip\/b> <urn:x:p> 1$/);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['archives-passed-over'],
  );
});

test('a table is read from each, and named without the ending', async () => {
  for (const source of [
    ...['bz2', 'xz', 'zst'].map((ending) => pathOf(`sales.csv.${ending}`)),
    { name: 'download.zip', content: zipOf({ 'sales.csv': SALES, LICENSE: 'Free' }) },
    { name: 'sales', content: zipOf({ 'export.csv': SALES }) },
  ])
    assert.deepEqual(await linesOf((await loaded(source)).dataset, SOLD), ['7']);
});

test('a definition may name an archive, or a table in it', async (t) => {
  const folder = temporaryFolder(t);
  const archive = zipOf({ 'export.csv': SALES });
  writeFileSync(join(folder, 'data.zip'), archive);
  const { url } = await serve(t, database);
  for (const file of ['data.zip', 'data.zip/export.csv']) {
    const definition = `tables: { sales: { file: ${file} } }
facts: sales
dimensions: { shop: { levels: { shop: shop } } }
measures: { sold: { function: sum, of: sold } }`;
    writeFileSync(join(folder, 'cube.yaml'), definition);
    const { dataset } = await loaded([], { cube: join(folder, 'cube.yaml') });
    const options = { unionDefaultGraph: true };
    assert.deepEqual(await linesOf(dataset, SOLD, options), ['7']);

    const [body, uploaded] = [new FormData(), await datasetWith(database)];
    body.append('cube', new Blob([definition]), 'cube.yaml');
    body.append('file', new Blob([archive]), 'data.zip');
    await fetch(`${url}/datasets/${uploaded.name}/data`, { method: 'POST', body });
    assert.deepEqual(await linesOf(uploaded, SOLD, options), ['7']);
  }
});
