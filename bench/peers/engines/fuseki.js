import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch, stop, succeeded } from '../../harness/child.js';
import { thisMachine } from '../../harness/report.js';
import { secondsOf } from '../../harness/timing.js';
import { answering, freePort } from './endpoint.js';
import { peerFolder, versionOf } from './installation.js';

const JARS = peerFolder('fuseki');
const POM = relative('.', join(import.meta.dirname, 'fuseki-pom.xml'));
const SERVER = 'org.apache.jena.fuseki.main.cmds.FusekiMainCmd';
const TUNING = [
  `-Xmx${Math.ceil(thisMachine().gigabytes / 2)}g`,
  '-XX:+UseParallelGC',
  '-Xmn512m',
  '-XX:+UseTransparentHugePages',
];
export const JAVA = [...TUNING, '-Djava.net.preferIPv4Stack=true', '-cp', join(JARS, '*')];

const fuseki = {
  family: 'Fuseki',
  install: `mvn -f ${POM} dependency:copy-dependencies -DoutputDirectory=${JARS}`,
  async version() {
    const jena = await versionOf('java', [...JAVA, SERVER, '--version']);
    return `${jena} on Java ${await versionOf('java', ['-version'])}`;
  },
};

/** `dataset` describes one in Jena's assembler vocabulary, and `more` has the resources that it names. */
export async function serve(dataset, { folder, timeout, signal }, more = '') {
  const configuration = join(folder, 'fuseki.ttl');
  writeFileSync(
    configuration,
    `PREFIX fuseki: <http://jena.apache.org/fuseki#>
    PREFIX ja: <http://jena.hpl.hp.com/2005/11/Assembler#>
    PREFIX tdb2: <http://jena.apache.org/2016/tdb#>
    [] a fuseki:Service ; fuseki:name "data" ;
      fuseki:endpoint [ fuseki:operation fuseki:query ] ; fuseki:dataset [ ${dataset} ] .
    ${more}`,
  );
  const port = await freePort();
  const flags = [`--config=${configuration}`, `--port=${port}`, '--localhost', '--no-cors'];
  flags.push(`--timeout=${Math.ceil(1000 * (timeout + 1))}`);
  const child = launch('java', [...JAVA, SERVER, ...flags], { cwd: folder, signal });
  return answering(child, port, '/data');
}

/** The general dataset is plain hash tables, but only the transactional one can be given quads. */
function inMemory(file) {
  const source = `<${pathToFileURL(file)}>`;
  if (file.endsWith('.nq')) return `a ja:MemoryDataset ; ja:data ${source}`;
  const graph = `a ja:MemoryModel ; ja:content [ ja:externalContent ${source} ]`;
  return `a ja:RDFDataset ; ja:defaultGraph [ ${graph} ]`;
}

export const fusekiInMemory = {
  ...fuseki,
  name: 'Fuseki in memory',
  settings: `${TUNING.join(' ')}; ja:RDFDataset for triples, ja:MemoryDataset for quads`,
  /** The load is what a start with the data takes longer than one without. */
  async start(job) {
    let server;
    const empty = await secondsOf(async () => (server = await serve('a ja:MemoryDataset', job)));
    await stop(server.child, 0);
    const startSeconds = await secondsOf(
      async () => (server = await serve(inMemory(job.file), job)),
    );
    return { ...server, startSeconds, loadSeconds: Math.max(0, startSeconds - empty) };
  },
};

export const fusekiOnTdb2 = {
  ...fuseki,
  name: 'Fuseki on TDB2',
  settings: `${TUNING.join(' ')}; tdb2.tdbloader --loader=parallel`,
  load({ file, folder, signal }) {
    const args = ['tdb2.tdbloader', '--loader=parallel', `--loc=${join(folder, 'tdb2')}`, file];
    return secondsOf(() => succeeded(launch('java', [...JAVA, ...args], { signal })));
  },
  start: (job) => serve('a tdb2:DatasetTDB2 ; tdb2:location "tdb2"', job),
};
