/** Loads the same triples in each syntax, beside Oxigraph. */
import { statSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { RDF_FORMATS } from '#dist/formats/formats.js';
import { stop } from './harness/child.js';
import { Client, queryRequest } from './harness/client.js';
import { scratchFolder, sp2benchFile } from './harness/data.js';
import { benchmarkCommand, commaList } from './harness/options.js';
import { figure, megabytes, Report } from './harness/report.js';
import { withServer } from './harness/server.js';
import { median } from './harness/timing.js';
import { oxigraphInMemory, oxigraphOnDisk } from './peers/engines/oxigraph.js';

const COUNT = queryRequest('SELECT (COUNT(*) AS ?n) { ?s ?p ?o }');

const options = benchmarkCommand('bench:formats', 'Times loads of each syntax, beside Oxigraph.')
  .option('--file <PATH>', "the triples, which are exported for other syntaxes (SP²Bench's)")
  .option('--formats <LIST>', 'the syntaxes', commaList, ['ntriples', 'turtle', 'rdfxml', 'jsonld'])
  .option('--rounds <N>', 'fresh processes for each engine', Number, 3)
  .parse()
  .opts();

const report = new Report('formats', 'Loading each syntax, beside Oxigraph', options);
const { workers, shards, file: source = sp2benchFile() } = options;
const folder = scratchFolder();

async function countAt(url, path) {
  const client = new Client(url);
  const { body } = await client.expect(path, COUNT).finally(() => client.close());
  return Number(/\d+/.exec(body));
}

function fileIn({ extensions, mediaType }) {
  if (extensions.includes(extname(source).slice(1))) return source;
  return withServer({ files: [source] }, async ({ client }) => {
    const file = join(folder, `data.${extensions[0]}`);
    const { body } = await client.expect('/data?default', { headers: { accept: mediaType } });
    writeFileSync(file, body);
    return file;
  });
}

async function oneRound(file, { title, mediaType }) {
  const [quadcube, ours] = await withServer({ files: [file], workers, shards }, async (server) => [
    server.loadSeconds,
    await countAt(server.url, '/sparql'),
  ]);
  const server = await oxigraphInMemory.start({ file, mediaType });
  const theirs = await countAt(server.url, server.path).finally(() => stop(server.child, 0));
  if (ours !== theirs) report.fault(`${title} gave ${ours} triples, and ${theirs} in Oxigraph.`);
  const disk = await oxigraphOnDisk.load({ file, folder: scratchFolder() });
  return { quadcube, memory: server.loadSeconds, disk };
}

const rows = [];
for (const format of options.formats.map((name) => RDF_FORMATS[name])) {
  const file = await fileIn(format);
  const rounds = [];
  while (rounds.length < options.rounds) rounds.push(await oneRound(file, format));
  const [quadcube, memory, disk] = ['quadcube', 'memory', 'disk'].map((key) =>
    median(rounds.map((round) => round[key])),
  );
  const times = Math.min(memory, disk) / quadcube;
  rows.push({ name: format.title, bytes: statSync(file).size, quadcube, memory, disk, times });
}
report.table(
  'Seconds to load',
  {
    name: '',
    bytes: ['MB', megabytes],
    quadcube: ['Quadcube, in memory', figure],
    memory: ['Oxigraph, in memory', figure],
    disk: ['Oxigraph, to disk', figure],
    times: ['times as fast as the faster', figure],
  },
  rows,
);
report.end();
