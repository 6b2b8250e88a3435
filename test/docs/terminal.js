/**
 * A reader's terminal, in which the programs of one page run in order. Files and shell variables stay
 * from one to the next. It has few commands, and `curl` reaches only the page's own server, so an
 * example that needs more fails rather than change this machine or ask another.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { knownClassPath, QUICK_JVM } from '../clients/java/class-path.js';
import { folderWith, MAIN, quadcube, ROOT, serve } from '../support/command-line.js';
import { wholeProgram } from './pages.js';

const TOOLS =
  'awk bash cat cp cut diff env grep gzip gunzip head ls mkdir mv openssl sed sha256sum sort tail tar tr uniq wc';
const PYTHON = join(ROOT, '.venv/bin/python');
const ADDRESS = /http:\/\/(127\.0\.0\.1|localhost):7171/g;
/** A command that serves until it is stopped, with its continuation lines. */
const SERVES = /^((?:\w+=\S* )*(?:(?:npx )?quadcube serve|npm start)\b(?:.*\\\n)*.*)$/m;

export function pathOf(tool) {
  return execFileSync('sh', ['-c', `command -v ${tool} || true`], { encoding: 'utf8' }).trim();
}

/** Why programs in this language cannot run here, if they cannot. */
export function lackFor(language) {
  if (language === 'python') return !existsSync(PYTHON) && 'needs the .venv of .ci/run';
  return language === 'java' && !knownClassPath() && 'needs npm run test:java to have run';
}

/** A folder to be the whole PATH. */
export function commandFolder(t) {
  const folder = folderWith(t);
  const script = (name, text) =>
    writeFileSync(join(folder, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  for (const tool of TOOLS.split(' '))
    if (pathOf(tool)) symlinkSync(pathOf(tool), join(folder, tool));
  script('quadcube', `exec "${process.execPath}" "${MAIN}" "$@"`);
  script('npx', '[ "$1" = quadcube ] && exec "$@"');
  script(
    'curl',
    `exec "${pathOf('curl')}" --connect-to "::$SERVER" --noproxy '*' $CURL_FLAGS "$@"`,
  );
  return folder;
}

export class Terminal {
  #server;

  /** A lesson has only its `files`, and the output of its programs has their standard error in it. */
  constructor(t, { commands, files, isLesson }) {
    this.t = t;
    this.isLesson = isLesson;
    this.cwd = folderWith(t);
    this.variablesFile = join(folderWith(t), 'variables');
    this.variables = { PATH: commands, HOME: this.cwd, no_proxy: '*' };
    cpSync(files, this.cwd, { recursive: true });
    if (isLesson) return;
    cpSync(join(ROOT, 'examples'), join(this.cwd, 'examples'), { recursive: true });
    for (const name of ['config', 'node_modules']) mkdirSync(join(this.cwd, name));
    for (const name of readdirSync(join(ROOT, 'config')))
      writeFileSync(
        join(this.cwd, 'config', name),
        this.#local(readFileSync(join(ROOT, 'config', name), 'utf8')),
      );
    symlinkSync(ROOT, join(this.cwd, 'node_modules/quadcube'));
    for (const name of ['express', 'n3'])
      symlinkSync(join(ROOT, 'node_modules', name), join(this.cwd, 'node_modules', name));
  }

  /** Gives the program's output. */
  async run(block) {
    const { language, code, before, shown } = block;
    if (before) await this.#shell(before);
    if (/sh$/.test(language)) return this.#shell(code, shown !== undefined);

    const url = code.search(ADDRESS) >= 0 && (await this.#url());
    let text = wholeProgram(block).replace(ADDRESS, url);
    if (language === 'python') return this.#program([PYTHON, '-c', text]);
    if (language === 'java') {
      writeFileSync(join(this.cwd, 'Example.java'), text);
      return this.#program([
        pathOf('java'),
        ...QUICK_JVM,
        '--class-path',
        knownClassPath(),
        'Example.java',
      ]);
    }
    text = text.replace(/\.listen\(\d+.*\);/, ".listen(0, '127.0.0.1', () => process.exit());");
    writeFileSync(join(this.cwd, 'example.mjs'), text);
    return this.#program([process.execPath, 'example.mjs']);
  }

  async close() {
    const server = this.#server;
    this.#server = undefined;
    if (server) assert.equal((await server.stop()).status, 0);
  }

  /** A status of 400 or more fails `curl`, unless the page shows what it prints. */
  async #shell(code, isShown) {
    let output = '';
    for (const commands of this.#local(code).split(SERVES)) {
      if (commands.trim() === '') continue;
      if (SERVES.test(commands)) {
        await this.#serve(commands);
        continue;
      }
      // A data folder can be open in only one process.
      if (this.#server?.hasFolder && /--data\b/.test(commands) && !/curl/.test(commands))
        await this.close();
      const SERVER = /\bcurl\b/.test(commands) ? new URL(await this.#url()).host : '';
      const CURL_FLAGS = isShown ? '' : '--fail-with-body --no-progress-meter';
      const head = `set -a${this.isLesson ? '; exec 2>&1' : ''}`;
      const script = `${head}\n${commands}\n[ $? = 0 ]\nenv -0 > "${this.variablesFile}"`;
      output += await this.#program(['bash', '-ec', script], { SERVER, CURL_FLAGS });
      const entries = readFileSync(this.variablesFile, 'utf8').matchAll(/([^=\0]+)=([^\0]*)/g);
      this.variables = Object.fromEntries(Array.from(entries, ([, name, value]) => [name, value]));
    }
    return output;
  }

  async #serve(command) {
    await this.close();
    const line = command
      .replace('npm start', 'quadcube serve --example')
      .replace(/(npx )?quadcube/, 'exec quadcube')
      .replace(/ +#.*/, '');
    const program = ['bash', '-c', `${line} --host 127.0.0.1 --port 0`];
    const server = await serve(this.t, [], { cwd: this.cwd, env: this.variables, program });
    this.#server = { ...server, hasFolder: /--(data|config)\b/.test(line) };
  }

  /** Of the server that the page started last, or else of one with the example cube. */
  async #url() {
    if (!this.#server) await this.#serve('npm start');
    return this.#server.url;
  }

  async #program(program, variables) {
    const env = { ...this.variables, ...variables };
    const { status, stdout, stderr } = await quadcube([], { cwd: this.cwd, env, program });
    assert.equal(status, 0, `${program.at(-1)}\n${stdout.slice(-2000)}${stderr}`);
    // The shell goes on after a failure in the middle of `a && b` or `a | b`.
    assert.doesNotMatch(stdout + stderr, /: command not found/);
    return stdout;
  }

  /** System folders lie in the page's own. */
  #local(text) {
    return text.replace(/(?<=[\s='"])\/(?=(var|etc|srv|opt|mnt|data|backups?)\/)/g, `${this.cwd}/`);
  }
}
