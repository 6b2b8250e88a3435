// Runs every *.test.js below this folder, or below the paths given. Node 20's runner has no globs,
// and left to itself it would also run the support modules. Without paths it leaves out the long
// files, and with --long it runs only those.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** Folders and files. Each starts many processes or a browser, or goes through much data. */
const LONG = [
  'bench/',
  'cli/',
  'console/',
  'database/bulk-writes',
  'database/durability',
  'database/histories',
  'database/indexes',
  'database/large-loads',
  'database/limits',
  'database/live-random',
  'database/parsing-limits',
  'database/placement',
  'database/programs',
  'database/remote/credentials',
  'database/remote/documents',
  'database/remote/service',
  'database/stopping',
  'database/streaming',
  'database/threads',
  'database/thresholds',
  'docs/examples',
  'docs/lessons',
  'formats/property-graph/round-trip',
  'formats/read/turtle-pieces',
  'http/analytics',
  'http/contract',
  'http/limits',
  'http/live',
  'http/rights',
  'olap/flight-networks',
  'olap/table-oracle',
  'olap/table-sparql-cases',
  'olap/validate',
  'search/on-demand',
  'spark/connect',
  'sparql/algebra/template',
  'sparql/costly-queries',
  'sparql/extremes',
  'sparql/on-bytes',
  'sparql/prepared-queries',
  'sparql/random-queries',
  'sparql/second-opinion',
  'sparql/typed-columns',
  'store/disk/crashes',
  'store/disk/formats',
].map((name) => join(import.meta.dirname, name.endsWith('/') ? name : `${name}.test.js`));

const given = process.argv.slice(2);
const roots = given.length === 0 ? [import.meta.dirname] : given[0] === '--long' ? LONG : given;
const files = roots
  .flatMap((root) =>
    statSync(root).isDirectory()
      ? readdirSync(root, { recursive: true }).map((name) => join(root, name))
      : [root],
  )
  .filter(
    (path) =>
      path.endsWith('.test.js') &&
      (given.length > 0 || !LONG.some((long) => path.startsWith(long))),
  )
  .sort();

// A file that hangs fails, and leaves time for the others.
const flags = [
  '--test',
  '--test-timeout=300000',
  '--test-reporter=spec',
  `--test-concurrency=${availableParallelism()}`,
];
// Tests stay on loopback, and reading extra certificates costs each process a tenth of a second.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
process.exitCode =
  spawnSync(process.execPath, [...flags, ...files], { stdio: 'inherit', env }).status ?? 1;
