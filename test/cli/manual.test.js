import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { folderWith, MAIN, quadcube, ROOT, serve } from '../support/command-line.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const skip = spawnSync('bash', ['-c', 'curl --version']).status !== 0 && 'needs bash and curl';
const PYTHON = join(ROOT, '.venv/bin/python');

/** Each block of code, and the output shown right below it. */
const EXAMPLE = /```(sh|js|python)\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs;

const PROGRAMS = {
  sh: ['bash', '-ec'],
  js: [process.execPath, '--input-type=module', '-e'],
  python: [PYTHON, '-c'],
};

for (const page of ['README.md', 'docs/recipes.md']) {
  test(`the examples of ${page} print what it shows`, { skip }, async (t) => {
    const cwd = folderWith(t);
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/quadcube'));
    symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
    const { url } = await serve(t, ['--example']);
    const examples = [...read(page).matchAll(EXAMPLE)].filter(([, , code]) => !/^npm /.test(code));
    assert.ok(examples.length > 3);

    for (const [, language, code, shown = ''] of examples) {
      const skip = language === 'python' && !existsSync(PYTHON) && 'needs the .venv of .ci/run';
      await t.test(code.split('\n')[0].slice(0, 70), { skip }, async (t) => {
        if (code.startsWith('npx quadcube serve ')) {
          const { url } = await serve(t, code.trim().split(' ').slice(3), { cwd });
          assert.equal((await fetch(`${url}/cube/table`)).status, 200);
          return;
        }
        const script = code
          .replaceAll('http://127.0.0.1:7171', url)
          .replaceAll('npx quadcube', `"${process.execPath}" "${MAIN}"`);
        const options = { cwd, env: { no_proxy: '*' }, program: PROGRAMS[language] };
        const { status, stdout, stderr } = await quadcube([script], options);
        assert.equal(status, 0, stderr);
        assert.equal(stdout.replaceAll('\r', ''), shown);
      });
    }
  });
}

test('links between pages lead somewhere', () => {
  const pages = readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['README.md', 'CONTRIBUTING.md', ...pages]) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([^)]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${link} in ${page}`);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${link} in ${page}`);
    }
  }
});
