// Installs Quadcube into empty folders as its users do, and uses it there. It needs the registry
// and a built clone, so it is no part of `npm test`. The git URL gives what is committed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { blocksOf, PAGES, usesLibrary, wholeProgram } from '../docs/pages.js';
import { ROOT, folderWith, quadcube, serve } from '../support/command-line.js';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const COUNT = 'SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } }';

/** A project whose PATH has no compiler of any language on it. */
function emptyProject(t) {
  const cwd = folderWith(t, { 'package.json': '{ "type": "module" }' });
  const PATH = folderWith(t);
  for (const tool of ['node', 'npm', 'git', 'sh', 'sed', 'basename', 'uname']) {
    const path = execFileSync('sh', ['-c', `command -v ${tool}`], { encoding: 'utf8' });
    symlinkSync(path.trim(), join(PATH, tool));
  }
  const run = async (...program) => {
    const options = { cwd, env: { PATH }, program, timeout: 600_000 };
    const { status, stdout, stderr } = await quadcube([], options);
    assert.equal(status, 0, `${program.join(' ')}\n${stdout}${stderr}`);
    return stdout;
  };
  const install = (source) => run('npm', 'install', '--no-audit', '--prefer-offline', source);
  return { cwd, run, install };
}

/** The address of a port that we have just let go. */
async function closedSpark() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `sc://127.0.0.1:${port}`;
}

/** Saves a page's examples of the library as TypeScript, and gives their names. */
function saveExamples(page, cwd) {
  return blocksOf(page)
    .filter(usesLibrary)
    .map((block) => {
      const name = `${basename(page, '.md')}-${block.line}.ts`;
      writeFileSync(join(cwd, name), wholeProgram(block));
      return name;
    });
}

async function assertWorks(t, { cwd, run }) {
  const command = join(cwd, 'node_modules/.bin/quadcube');
  for (const name of ['typescript', 'esbuild', 'preact'])
    assert.ok(!existsSync(join(cwd, 'node_modules', name)), `${name} is installed`);
  assert.equal(await run(command, '--version'), `${version}\n`);

  await run(command, 'generate', '--quads', '5000', '-o', 'cube.nq');
  const quads = readFileSync(join(cwd, 'cube.nq'), 'utf8').split('\n').length - 1;
  const counted = await run(command, 'query', 'cube.nq', '-e', COUNT, '--format', 'csv');
  assert.equal(counted, `n\r\n${quads}\r\n`);

  const examples = 'node_modules/quadcube/examples';
  const rolledUp = await run(
    command,
    'olap',
    `${examples}/jobs/roll-up.json`,
    `${examples}/cube.trig`,
  );
  assert.match(rolledUp, /<http:\/\/example.org\/hours> "13"/);

  const table = ['table', '--cube', `${examples}/flights/cube.yaml`, '--format', 'csv'];
  assert.equal(
    await run(command, ...table, '--by', 'time.year', '--measure', 'flights,miles'),
    'time_year,flights,miles\r\n2013,3368,3522814\r\n',
  );

  const { stderr } = await quadcube(
    ['spark', 'load', 'cube.nq', '--warehouse', 'w', '--spark', await closedSpark()],
    { cwd, program: [command] },
  );
  assert.match(stderr, /Cannot reach Spark/);

  const { url, stop } = await serve(t, ['cube.nq'], { cwd, program: [command] });
  const get = async (path) => (await fetch(url + path)).text();
  assert.equal(await get(`/sparql?format=csv&query=${encodeURIComponent(COUNT)}`), counted);
  assert.match(await get('/'), /<title>Quadcube<\/title>/);
  assert.match(await get('/openapi.yaml'), /^openapi: /m);
  assert.match(await get('/cube.schema.json'), /"dimensions"/);
  assert.equal((await stop()).status, 0);

  copyFileSync(join(ROOT, 'test/fixtures/programs/typed.ts'), join(cwd, 'typed.ts'));
  copyFileSync(join(cwd, examples, 'cube.trig'), join(cwd, 'cube.trig'));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  const saved = PAGES.flatMap((page) => saveExamples(page, cwd));
  assert.ok(saved.length > 5);
  await run(
    'node',
    tsc,
    ...'--strict --module nodenext --target es2022 typed.ts'.split(' '),
    ...saved,
  );
  assert.match(await run('node', 'typed.js'), /Transformed/);
}

describe('the package', { concurrency: 2 }, () => {
  test('holds only what runs, and works from its tarball', async (t) => {
    const project = emptyProject(t);
    const packed = await project.run('npm', 'pack', '--json', '--ignore-scripts', ROOT);
    const [{ filename, files }] = JSON.parse(packed.slice(packed.indexOf('[')));
    const paths = files.map(({ path }) => path);
    const wanted =
      /^(dist\/.*\.(c?js|d\.c?ts|proto)|dist\/console\/(index\.html|LICENSES\.txt)|(config|examples)\/.*|LICENSE|README\.md|cube\.schema\.json|openapi\.yaml|package\.json)$/;
    assert.deepEqual(
      paths.filter((path) => !wanted.test(path)),
      [],
    );
    assert.ok(paths.includes('dist/console/LICENSES.txt'));
    assert.ok(paths.includes('examples/flights/README.md'), 'the sample keeps its credit');
    await project.install(`./${filename}`);
    await assertWorks(t, project);
  });

  test('works from a git URL', async (t) => {
    const project = emptyProject(t);
    const commit = (await project.run('git', '-C', ROOT, 'rev-parse', 'HEAD')).trim();
    await project.install(`git+${pathToFileURL(ROOT)}#${commit}`);
    await assertWorks(t, project);
  });
});
