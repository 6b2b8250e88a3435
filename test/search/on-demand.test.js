import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { collect, datasetWith, linesOf, testDatabase } from '../support/library.js';
import { files } from '../support/loaded-tables.js';

const folder = mkdtempSync(join(tmpdir(), 'quadcube-on-demand-'));
after(() => rmSync(folder, { recursive: true }));
const written = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));

const GEOF = 'http://www.opengis.net/def/function/geosparql/';
const POINT = '"POINT(1 1)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>';

test('plain queries, updates and rules load no code for text or geometry, on any thread', async () => {
  const log = written('modules.log', '');
  const hooks = written(
    'hooks.mjs',
    `import { appendFileSync } from 'node:fs';
     export const load = (url, context, next) =>
       (appendFileSync(${JSON.stringify(log)}, url + '\\n'), next(url, context));`,
  );
  const preload = written(
    'preload.cjs',
    `require('node:module').register(${JSON.stringify(pathToFileURL(hooks))});`,
  );
  const program = written(
    'program.mjs',
    `import { appendFileSync } from 'node:fs';
     import { openDatabase } from ${JSON.stringify(import.meta.resolve('#dist/index.js'))};
     const database = await openDatabase({ workers: 1 });
     const dataset = database.dataset();
     await dataset.update('INSERT { <urn:s> <urn:p> ?o } WHERE { BIND("word" AS ?o) }');
     for (let i = 0; i < 20; i++) await dataset.query('ASK { ?s <urn:p> ?o FILTER(?o != ' + i + ') }');
     await dataset.query('ASK { ?s ?p ?o }', { reasoning: 'rdfs' });
     appendFileSync(${JSON.stringify(log)}, 'SEARCH');
     await dataset.query('ASK { ?s <http://jena.apache.org/text#query> "word" }');
     await database.close();`,
  );
  await promisify(execFile)(process.execPath, ['--require', preload, program]);
  const [plain, search] = readFileSync(log, 'utf8').split('SEARCH');
  const [text, geometry] = [/dist\/(store|sparql\/access)\/text\/.*/g, /\/(geometry|spatial)\/.*/g];
  assert.match(plain, /query-tasks/);
  assert.deepEqual([plain.match(text), plain.match(geometry)], [null, null]);
  assert.match(search, text);
  assert.equal(search.match(geometry), null);
});

test('an update that is the first to need geometry does each operation once', async () => {
  const dataset = await datasetWith(await testDatabase());
  await dataset.update(`INSERT DATA { [] <urn:at> ${POINT} } ;
    INSERT { [] <urn:near> 1 } WHERE { ?s <urn:at> ?a FILTER <${GEOF}sfEquals>(?a, ${POINT}) }`);
  assert.deepEqual(await linesOf(dataset, 'SELECT ?p { ?s ?p ?o }'), ['<urn:at>', '<urn:near>']);
});

test('a rule may be the first to need geometry', async () => {
  const dataset = await datasetWith(await testDatabase(), `<urn:s> <urn:at> ${POINT} .`);
  const where = `?s <urn:at> ?a FILTER <${GEOF}sfEquals>(?a, ${POINT})`;
  await dataset.setReasoning({ rules: [`CONSTRUCT { ?s a <urn:Here> } { ${where} }`] });
  assert.deepEqual(await linesOf(dataset, 'SELECT ?s { ?s a <urn:Here> }'), ['<urn:s>']);
});

test("a table's pattern may be the first to need text and geometry", async () => {
  const dataset = await datasetWith(await testDatabase());
  const cube = { facts: 'sales', dimensions: { shop: { levels: { shop: 'shop' } } } };
  await dataset.load(files({ 'sales.csv': 'shop\nnorth\n' }), { cube });
  await dataset.update(`INSERT DATA { <urn:s> <urn:name> "harbour" }`);
  const pattern = `?s <http://jena.apache.org/text#query> "harbour"
    FILTER <${GEOF}sfEquals>(${POINT}, ${POINT})`;
  const table = await dataset.table({ measures: [{ name: 'n', function: 'count', pattern }] });
  assert.equal((await collect(table.solutions))[0].n.value, '1');
});
