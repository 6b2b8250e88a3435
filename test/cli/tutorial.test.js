import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, test } from 'node:test';
import { folderWith, MAIN, quadcube, ROOT, serve } from '../support/command-line.js';

const skip = spawnSync('bash', ['-c', 'curl --version']).status !== 0 && 'needs bash and curl';

/** Each block of commands, and the output shown right below it. */
const STEP = /```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs;

const withoutTimes = (text) => text.replace(/ in [\d.,…]+ m?s\b/g, ' in …').replaceAll('\r', '');

async function follow(t, page, cwd) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const steps = [...text.matchAll(STEP)];
  assert.equal(steps.length, text.split('```sh').length - 1);
  assert.ok(steps.length > 10);

  symlinkSync(MAIN, join(cwd, 'quadcube'));
  const env = { PATH: cwd + delimiter + process.env.PATH, no_proxy: '*' };
  let server;
  for (const [, commands, shown = ''] of steps) {
    if (commands.startsWith('quadcube serve')) {
      server = await serve(t, commands.trim().split(' ').slice(2), { cwd });
      continue;
    }
    const script = `exec 2>&1\n${commands.replaceAll('http://127.0.0.1:7171', server?.url)}`;
    const { status, stdout } = await quadcube([script], { cwd, env, program: ['bash', '-ec'] });
    assert.equal(withoutTimes(stdout), withoutTimes(shown), `${commands}\nprinted\n${stdout}`);
    assert.equal(status, 0, commands);
  }
  await server?.stop();
}

describe('the commands print what the page shows', { skip, concurrency: 2 }, () => {
  test('in the tutorial', (t) => {
    const cwd = folderWith(t);
    const filter = (path) => !/\.(yaml|md)$/.test(path);
    cpSync(join(ROOT, 'examples/flights'), cwd, { recursive: true, filter });
    return follow(t, 'docs/tutorial.md', cwd);
  });

  test('in "A cube by hand"', (t) => follow(t, 'docs/hand-written-cube.md', folderWith(t)));
});
