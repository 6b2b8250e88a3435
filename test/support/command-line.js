/** `quadcube` as users run it: in a process of its own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const MAIN = join(ROOT, 'dist/cli/main.js');
export const EXAMPLE = join(ROOT, 'examples/cube.trig');

/** Without the settings of whoever runs the tests. One worker starts soonest. */
export const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^QUADCUBE_/.test(name))),
  QUADCUBE_WORKERS: '1',
};

/** A folder with these files in it, for as long as the test runs. */
export function folderWith(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'quadcube-test-'));
  t.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** `ended` gives the `status` or `signal`, `stdout` and `stderr`. */
export function start(
  args,
  { cwd, env, program = [process.execPath, MAIN], timeout = 280_000 } = {},
) {
  const [command, ...rest] = [...program, ...args];
  const child = spawn(command, rest, {
    cwd,
    env: { ...ENVIRONMENT, ...env },
    timeout,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {});
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}

export function quadcube(args, { input, ...options } = {}) {
  const { child, ended } = start(args, options);
  child.stdin.end(input);
  return ended;
}

/** Serves on a free loopback port until `stop`, or the end of the test. */
export async function serve(t, args, options) {
  const { child, output, ended } = start(['serve', '--port', '0', ...args], options);
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  t.after(() => stop('SIGKILL'));
  const url = await new Promise((resolve, reject) => {
    child.stderr.on('data', () => {
      const [, url] = /^Listening on (\S+) /m.exec(output.stderr) ?? [];
      if (url) resolve(url);
    });
    ended.then(() => reject(new Error(`The server did not start: ${output.stderr}`)));
  });
  return { url, greeting: output.stderr, stop };
}
