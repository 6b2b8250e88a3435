/**
 * Makes the data folders of `test/fixtures/format-N` through the library, so that any version can
 * write them. It reaches every kind of file, array and record. Whatever comes to be stored belongs here.
 */
import crypto from 'node:crypto';
import {
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { mock } from 'node:test';

export const FIXTURES = join(import.meta.dirname, '../fixtures');
export const FOLDERS = ['clean', 'crashed'];

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const uuid = (i) => `123e4567-e89b-42d3-a456-4266141740${String(i).padStart(2, '0')}`;
const trig = (content) => ({ content: Buffer.from(content), format: 'trig' });

const ZOO = `${readFileSync(join(FIXTURES, 'format-1/loaded.trig'), 'utf8')}
  @prefix bird: <https://zoo.example/animals/birds/> .
  ${lines(12, (i) => `bird:b${i} :ring <urn:uuid:${uuid(i)}> ; :card <https://zoo.example/card#${uuid(i)}> .`)}
  <urn:uuid:${uuid(1).toUpperCase()}> :text "${uuid(1)}", "${'long '.repeat(60)}" .`;
const RDF_12 = `<urn:zoo:crab> <urn:zoo:name> "سرطان"@ar--rtl ~ _:claim .
  <urn:zoo:keeper> <urn:zoo:doubts> <<( _:claim <urn:zoo:says> <<( <urn:zoo:crab> <urn:zoo:legs> 8 )>> )>> .`;
const ISLANDS = lines(12, (i) => `<urn:n${i}> <urn:next> <urn:n${(i + 3) % 12}> ; a <urn:Node> .`);

/** All that a user can see of each dataset. */
export async function contentsOf(database) {
  const contents = {};
  for (const dataset of database.datasets()) {
    await dataset.refresh?.();
    const { placement, shardQuads, prefixes } = dataset.describe();
    const quads = await text(await dataset.export({ format: 'nquads' }));
    const graphs = await dataset.serializeQuery('SELECT ?g { GRAPH ?g {} }', {
      resultFormat: 'tsv',
    });
    contents[dataset.name] = {
      version: dataset.version,
      placement,
      shardQuads,
      prefixes,
      settings: dataset.settings ?? {},
      graphs: (await text(graphs)).split('\n').slice(1, -1).sort(),
      quads: quads.split('\n').slice(0, -1).sort(),
    };
  }
  return contents;
}

/** Writes the `FOLDERS` into `target`, and beside each what `contentsOf` gave when it was written. */
export async function writeFolders(openDatabase, target) {
  const [clean, crashed] = FOLDERS.map((name) => join(target, name));
  let sessions = 0;
  const session = async (options, work) => {
    sessions++;
    const database = await openDatabase({ data: clean, workers: 1, ...options });
    await work(database).finally(() => database.close());
  };
  const record = async (database, folder) =>
    writeFileSync(`${folder}.json`, `${JSON.stringify(await contentsOf(database), null, 1)}\n`);

  await withoutChance(
    () => sessions,
    async () => {
      await session({ shards: 3, placement: 'component' }, async (database) => {
        const islands = await database.createDataset('islands');
        await islands.load(trig(ISLANDS));
        await islands.update('INSERT DATA { <urn:n0> <urn:next> <urn:n1> }');
      });
      await session({ shards: 2 }, async (database) => {
        await fill(database);
        await record(database, clean);
      });
      // The crashed folder goes on from a copy of the clean one.
      const running = join(target, 'running');
      cpSync(clean, running, { recursive: true });
      await session({ data: running }, async (database) => {
        await goOn(database);
        await record(database, crashed);
        await tearLastWrite(database, running, crashed);
      });
      rmSync(running, { recursive: true });
    },
  );
}

async function fill(database) {
  const main = database.dataset();
  await main.load(trig(ZOO + RDF_12));
  await main.update('CREATE GRAPH <urn:zoo:aviary>');
  await main.changeSettings?.(() => ({ reasoning: { regime: 'rdfs' } }));
  // These two share files with each other, and with their source.
  const unchanged = { steps: [{ operator: 'reify', predicate: 'urn:zoo:unused' }] };
  for (const into of ['zoo', 'Zoo']) (await main.transform(unchanged, { into })).close();
  await database.createDataset('empty');

  const zoo = database.dataset('zoo');
  await zoo.update('DELETE DATA { <urn:zoo:crab> <urn:zoo:legs> 10 }');
  await zoo.update('DROP GRAPH <urn:zoo:aviary> ; CREATE GRAPH <urn:zoo:cave>');
  await zoo.update('CLEAR GRAPH <urn:zoo:pond> ; CLEAR GRAPH <urn:zoo:shore>');
  await zoo.update(
    `INSERT DATA { GRAPH <urn:zoo:pond> { <urn:uuid:${uuid(40)}> <urn:p> "é"@fr } }`,
  );
  await zoo.load(trig('@prefix new: <urn:new:> . new:bat new:sees _:moth .'));
  await zoo.load(trig('<urn:new:bat> <urn:new:calls> "eek"@en--ltr {| <urn:new:heard> true |} .'));
  await zoo.load(trig('@prefix new: <urn:newer:> . @prefix b: <urn:b:> . new:bat b:hears [] .'));

  const upper = database.dataset('Zoo');
  if (!upper.changeSettings) return;
  await upper.changeSettings(() => ({ reasoning: { regime: 'rdfs' } }));
  (await main.transform(unchanged, { into: 'live', live: true })).close();
}

async function goOn(database) {
  const zoo = database.dataset('zoo');
  await zoo.update('DROP GRAPH <urn:zoo:shore> ; CREATE GRAPH <urn:zoo:nest>');
  await zoo.load(trig('@prefix c: <urn:c:> . <urn:zoo:cave> { c:bat c:sleeps true }'));
  await zoo.load(trig(RDF_12));
  await database.dropDataset('empty');
  if (!zoo.changeSettings) return;
  // Where there are settings, a catalog this long has a log.
  for (let i = 0; i < 14; i++) await database.createDataset(`spare${i}`);
  await database.dropDataset('spare0');
  await database.dataset('Zoo').load(trig('<urn:a> <urn:b> <urn:c> .'), { replace: true });
}

async function tearLastWrite(database, running, crashed) {
  const sizeOf = (name) => statSync(join(running, name)).size;
  const logs = readdirSync(running).filter((name) => name.endsWith('.log'));
  const sizes = logs.map(sizeOf);
  await database.dataset('zoo').update('INSERT DATA { <urn:never> <urn:acknowledged> 1 }');
  cpSync(running, crashed, { recursive: true, filter: (path) => !/lock-\w+$/.test(path) });
  const grown = logs.find((name, i) => sizeOf(name) > sizes[i]);
  truncateSync(join(crashed, grown), sizeOf(grown) - 9);
}

/** The marks of logs and the origins of versions are random. */
async function withoutChance(origin, work) {
  let marks = 0x5eed0000;
  const mocks = [
    mock.method(crypto, 'randomInt', () => ++marks),
    mock.method(crypto, 'randomBytes', (size) => Buffer.alloc(size, origin())),
  ];
  syncBuiltinESMExports();
  try {
    await work();
  } finally {
    for (const each of mocks) each.mock.restore();
    syncBuiltinESMExports();
  }
}
