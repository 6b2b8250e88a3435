import { statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { launch, stop, succeeded } from '../../harness/child.js';
import { secondsOf } from '../../harness/timing.js';
import { answering, freePort, LOOPBACK } from './endpoint.js';
import { versionOf } from './installation.js';

/** Virtuoso has no default graph of its own, so triples go into this one, and each request names it. */
const GRAPH = 'urn:benchmark';
const PAGE_BYTES = 8192;

function configuration({ file, timeout }, sqlPort, httpPort) {
  // The database is smaller than its text, so all of it stays in the buffers.
  const buffers = Math.max(85_000, Math.ceil((0.75 * statSync(file).size) / PAGE_BYTES));
  const cores = availableParallelism();
  return `[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
xa_persistent_file = virtuoso.pxa
MaxCheckpointRemap = ${buffers >> 2}
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = temporary.db
TransactionFile = temporary.trx

[Parameters]
ServerPort = ${LOOPBACK}:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = ., ${dirname(file)}
CaseMode = 2
CheckpointInterval = 0
SchedulerInterval = 0
NumberOfBuffers = ${buffers}
MaxDirtyBuffers = ${Math.floor(0.75 * buffers)}
MaxClientConnections = 40
MaxQueryMem = 4G
HashJoinSpace = 2G
VectorSize = 1000
MaxVectorSize = 1000000
AdjustVectorSize = 1
ThreadsPerQuery = ${cores}
AsyncQueueMaxThreads = ${Math.ceil(1.5 * cores)}
ThreadCleanupInterval = 0
ResourcesCleanupInterval = 0
MaxSortedTopRows = 10000000

[HTTPServer]
ServerPort = ${LOOPBACK}:${httpPort}
ServerThreads = 20
MaxClientConnections = 20
MaxKeepAlives = 40
KeepAliveTimeout = 60
EnabledGzipContent = 0
HTTPProxyEnabled = 0

[SPARQL]
ResultSetMaxRows = 100000000
MaxQueryExecutionTime = ${Math.ceil(timeout) + 1}
`;
}

async function start(job) {
  const { file, folder, signal } = job;
  const [sqlPort, httpPort] = [await freePort(), await freePort()];
  writeFileSync(join(folder, 'virtuoso.ini'), configuration(job, sqlPort, httpPort));
  const child = launch('virtuoso-t', ['+foreground'], { cwd: folder, signal });
  const path = file.endsWith('.nq') ? '/sparql' : `/sparql?default-graph-uri=${GRAPH}`;
  return { ...(await answering(child, httpPort, path)), sqlPort };
}

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

export async function runSql(sqlPort, text, signal) {
  const args = [`${LOOPBACK}:${sqlPort}`, 'dba', 'dba', `exec=${text}`];
  const said = await succeeded(launch('isql-vt', args, { signal }));
  if (said.includes('*** Error')) throw new Error(said);
}

/** Making the empty database is not counted. */
async function load(job) {
  const { file, signal } = job;
  const { child, sqlPort } = await start(job);
  try {
    const files = `${quoted(dirname(file))}, ${quoted(basename(file))}`;
    return await secondsOf(() =>
      runSql(sqlPort, `ld_dir(${files}, '${GRAPH}'); rdf_loader_run(); checkpoint;`, signal),
    );
  } finally {
    await stop(child, 60);
  }
}

export const virtuoso = {
  name: 'Virtuoso',
  family: 'Virtuoso',
  install: 'sudo apt-get install virtuoso-opensource-7-bin',
  version: () => versionOf('virtuoso-t', ['-?']),
  settings: 'buffers for the whole database, a thread a core for each query, ld_dir',
  load,
  start,
  // A backup reads every page.
  fillBuffers: ({ sqlPort }) => runSql(sqlPort, "backup '/dev/null';"),
};
