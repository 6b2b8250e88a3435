/** The OWL 2 RL closure of an ontology with generated instances, beside other reasoners', and what one more triple costs. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '#dist/index.js';
import { scratchFolder } from './harness/data.js';
import { benchmarkCommand } from './harness/options.js';
import { count, figure, Report } from './harness/report.js';
import { median } from './harness/timing.js';

const options = benchmarkCommand('bench:reasoning', 'Times a closure, and keeping it current.')
  .requiredOption('--ontology <FILE>', 'such as Brick.ttl of the PyPI package brickschema')
  .option('--triples <N>', 'instance triples', Number, 1_000_000)
  .option('--no-disjointness', 'leaves out owl:disjointWith, from which no triple follows')
  .option('--python <PATH>', 'an interpreter that has the package reasonable')
  .option('--jena <DIR>', "the lib folder of Apache Jena's distribution")
  .option('--patience <SECONDS>', 'after which a peer is stopped', Number, 600)
  .option('--peer-memory <GB>', 'what a peer may take', Number, 6)
  .parse()
  .opts();

const OWL = { reasoning: 'owl-rl' };
/** The individuals of one tree of links, such as the parts of a building. */
const TREE = 40;

const report = new Report('reasoning', 'Reasoning', options);
const database = await openDatabase({ workers: options.workers && Number(options.workers) });
const dataset = database.dataset();

async function column(query, queryOptions) {
  const values = [];
  for await (const { x } of (await dataset.query(query, queryOptions)).solutions)
    values.push(x.value);
  return values;
}

async function timed(action) {
  const started = performance.now();
  await action();
  return (performance.now() - started) / 1000;
}

/** Each individual has a class and a link to its parent, both spread evenly over those of the ontology. */
function instances(classes, properties) {
  const lines = [];
  const pick = (names, i) => `<${names[(Math.imul(i, 0x9e3779b1) >>> 8) % names.length]}>`;
  for (let i = 0; lines.length < options.triples; i++) {
    const place = i % TREE;
    lines.push(
      `<urn:i:${i}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> ${pick(classes, i)} .\n`,
    );
    if (place > 0)
      lines.push(`<urn:i:${i}> ${pick(properties, i)} <urn:i:${i - place + (place >> 2)}> .\n`);
  }
  return lines.join('');
}

function peer(name, command, ...words) {
  const limits = { timeout: 1000 * options.patience, killSignal: 'SIGKILL', encoding: 'utf8' };
  const { stdout, stderr, status, signal, error } = spawnSync(command, words, limits);
  if (status === 0) return { name, ...JSON.parse(stdout.trim().split('\n').at(-1)) };
  if (error?.code === 'ETIMEDOUT')
    return { name: `${name}, stopped unfinished`, seconds: options.patience };
  if (/memory allocation of|MemoryError/.test(stderr))
    return { name: `${name}, out of memory at ${options.peerMemory} GB` };
  report.fault(`${name} failed: ${error?.message ?? signal ?? stderr.slice(-300)}`);
  return [];
}

await dataset.load(options.ontology);
// Quadcube looks for contradictions only when asked. reasonable always does, in more than linear memory.
if (!options.disjointness)
  await dataset.update('DELETE WHERE { ?a <http://www.w3.org/2002/07/owl#disjointWith> ?b }');
const named = (type) =>
  column(`SELECT ?x { ?x a <http://www.w3.org/2002/07/owl#${type}> FILTER isIRI(?x) } ORDER BY ?x`);
const classes = await named('Class');
await dataset.load({
  content: instances(classes, await named('ObjectProperty')),
  format: 'ntriples',
});
const file = join(scratchFolder(), 'data.ttl');
writeFileSync(file, await (await dataset.export({ graph: 'default', format: 'ntriples' })).text());

const seconds = await timed(() => dataset.query('ASK {}', OWL));
const [triples] = await column('SELECT (COUNT(*) AS ?x) { ?s ?p ?o }', OWL);
const times = { INSERT: [], DELETE: [] };
for (let i = 0; i < 21; i++) {
  for (const verb of ['INSERT', 'DELETE']) {
    const change = async () => {
      await dataset.update(
        `${verb} DATA { <urn:new:${i}> a <${classes[(37 * i) % classes.length]}> }`,
      );
      const types = await column(`SELECT ?x { <urn:new:${i}> a ?x }`, OWL);
      if (types.length > 1 !== (verb === 'INSERT'))
        report.fault(`${verb} left ${types.length} types.`);
    };
    times[verb].push(await timed(change));
  }
}
await database.close();

const script = (name) => join(import.meta.dirname, 'reasoning', name);
const megabytes = Math.round(1000 * options.peerMemory);
const java = [`-Xmx${megabytes}m`, '-cp', join(options.jena ?? '', '*'), script('Close.java')];
const rows = [
  { name: 'Quadcube', seconds, triples: Number(triples) },
  ...Object.entries(times).flatMap(([verb, all]) => [
    { name: `Quadcube, first ${verb} and a query`, seconds: all[0] },
    { name: `Quadcube, median ${verb} and a query`, seconds: median(all) },
  ]),
  options.python ? peer('reasonable', options.python, script('close.py'), file, megabytes) : [],
  options.jena ? peer('Jena, OWL Micro', 'java', ...java, file) : [],
].flat();
report.table(
  `The closure with ${count(options.triples)} instance triples${options.disjointness ? '' : ', without disjointness'}`,
  {
    name: 'work',
    milliseconds: ['ms', figure],
    ratio: ["times Quadcube's closure", (value) => value.toPrecision(3)],
    size: 'triples',
  },
  rows.map((row) => ({
    ...row,
    milliseconds: row.seconds && 1000 * row.seconds,
    ratio: row.seconds && row.seconds / seconds,
    size: row.triples ? count(row.triples) : '',
  })),
);
report.end();
