import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { EXAMPLE, folderWith, quadcube, ROOT, serve } from '../support/command-line.js';

const FILES = {
  'a.nt': '<urn:a> <urn:p> "a" .\n',
  'b.nt': '<urn:b> <urn:p> "b" .\n',
  'bad.nt': '<urn:c> <urn:p> "c" .\n<urn:c> .\n',
};

/** Runs commands on one data folder. */
function store(t) {
  const cwd = folderWith(t, FILES);
  const options = { cwd, env: { QUADCUBE_DATA: 'store' } };
  return { options, run: (...args) => quadcube(args, options) };
}

describe('a data folder', { concurrency: 2 }, () => {
  test('keeps what is loaded, all or nothing, and its backup is one too', async (t) => {
    const { run } = store(t);
    assert.match((await run('load', 'a.nt')).stderr, /^Loaded 1 quad in /);
    assert.equal((await run('load', 'b.nt', 'bad.nt')).status, 1);
    assert.equal((await run('load', 'bad.nt', '--dataset', 'other')).status, 1);
    assert.equal((await run('export', 'b.nt')).stdout, FILES['b.nt']);

    assert.equal((await run('backup', '-o', 'copy')).stderr, 'Copied 1 dataset to copy.\n');
    assert.equal((await run('export', '--data', 'copy')).stdout, FILES['a.nt']);
  });

  test('keeps an update, all or nothing', async (t) => {
    const { run, options } = store(t);
    const insert = 'INSERT DATA { <urn:b> <urn:p> "b" }';
    assert.match((await run('update', '-e', insert)).stderr, /no data folder/);
    await run('load', 'a.nt');
    writeFileSync(join(options.cwd, 'bad.ru'), 'CLEAR ALL ; oops');
    assert.match((await run('update', '-f', 'bad.ru')).stderr, /in bad.ru at line 1/);
    const { status, stderr } = await run('update', '-e', `CLEAR ALL ; ${insert}`);
    assert.deepEqual([status, stderr], [0, 'Added 1 quad and removed 1 quad.\n']);
    assert.equal((await run('export')).stdout, FILES['b.nt']);
  });

  test('keeps the result of a job', async (t) => {
    const { run } = store(t);
    await run('load', EXAMPLE);
    await run('olap', join(ROOT, 'examples/jobs/pivot.json'), '--into', 'pivoted');
    const ask = ['query', '--format', 'csv', '-e', 'ASK { GRAPH ?g { ?s ex:on ex:monday } }'];
    assert.equal((await run(...ask, '--dataset', 'pivoted')).stdout, 'true\r\n');
    assert.equal((await run(...ask)).stdout, 'false\r\n');
  });

  test('is not filled again at a restart, even once emptied', async (t) => {
    const { options, run } = store(t);
    const first = await serve(t, ['a.nt'], options);
    assert.match(first.greeting, /The data folder store holds 1 quad/);
    assert.ok((await fetch(`${first.url}/datasets/default`, { method: 'DELETE' })).ok);

    const locked = await run('load', 'b.nt');
    assert.match(locked.stderr, /^quadcube: .*\n$/);
    assert.equal(locked.status, 1);
    assert.equal((await first.stop()).status, 0);

    const { greeting } = await serve(t, ['a.nt'], options);
    assert.match(greeting, /files were not loaded.*quadcube load.*holds 0 quads/s);
  });
});
