import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import { launch, succeeded } from '../../harness/child.js';
import { Client } from '../../harness/client.js';
import { secondsOf } from '../../harness/timing.js';
import { answering, freePort, LOOPBACK } from './endpoint.js';
import { peerFolder, versionOf } from './installation.js';

const FROM_PYPI = join(peerFolder('oxigraph'), 'bin/oxigraph');
const PROGRAM = existsSync(FROM_PYPI) ? FROM_PYPI : 'oxigraph';

const oxigraph = {
  family: 'Oxigraph',
  install: `pip install --target ${peerFolder('oxigraph')} oxigraph`,
  version: () => versionOf(PROGRAM, ['--version']),
};

/** With `--timeout-s`, thousands of lookups a second make it answer 500 for want of threads. */
async function serve(args, { signal }) {
  const port = await freePort();
  const flags = ['--bind', `${LOOPBACK}:${port}`];
  return answering(launch(PROGRAM, [...args, ...flags], { signal }), port, '/query');
}

export const oxigraphOnDisk = {
  ...oxigraph,
  name: 'Oxigraph',
  settings: 'RocksDB: load --lenient, optimize (not timed), serve-read-only',
  async load({ file, folder, signal }) {
    const run = (...args) => succeeded(launch(PROGRAM, [...args, '-l', folder], { signal }));
    const seconds = await secondsOf(() => run('load', '--lenient', '--file', file));
    await run('optimize');
    return seconds;
  },
  start: (job) => serve(['serve-read-only', '--location', job.folder], job),
};

export const oxigraphInMemory = {
  ...oxigraph,
  name: 'Oxigraph in memory',
  settings: 'serve without a location, loaded over HTTP with no_transaction and lenient',
  async start(job) {
    const server = await serve(['serve'], job);
    const isQuads = job.file.endsWith('.nq');
    const client = new Client(server.url);
    const loadSeconds = await secondsOf(() =>
      client.expect(`/store?no_transaction&lenient${isQuads ? '' : '&default'}`, {
        body: createReadStream(job.file, { highWaterMark: 2 ** 20 }),
        headers: {
          'content-type':
            job.mediaType ?? (isQuads ? 'application/n-quads' : 'application/n-triples'),
        },
      }),
    ).finally(() => client.close());
    return { ...server, loadSeconds };
  },
};
