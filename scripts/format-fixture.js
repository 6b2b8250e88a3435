// Writes test/fixtures/format-N for the format that a build writes: `npm run fixture:format`.
// A folder that is given is taken for the build, in place of dist/. --unreleased replaces a fixture.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { FIXTURES, FOLDERS, writeFolders } from '../test/support/format-story.js';

const options = { unreleased: { type: 'boolean' } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const [build = join(import.meta.dirname, '../dist')] = positionals;
const { openDatabase } = await import(pathToFileURL(resolve(build, 'index.js')).href);

const written = mkdtempSync(join(tmpdir(), 'quadcube-fixture-'));
try {
  await writeFolders(openDatabase, written);
  const [format] = /\d+/.exec(readFileSync(join(written, 'clean/quadcube.catalog'), 'utf8'));
  const target = join(FIXTURES, `format-${format}`);
  if (existsSync(join(target, 'clean')) && !values.unreleased) {
    console.error(
      `Format ${format} has its fixture. Raise FORMAT in src/store/disk/format.ts or, ` +
        'if no release has written that format, pass --unreleased.',
    );
    process.exitCode = 1;
  } else {
    for (const name of FOLDERS) rmSync(join(target, name), { recursive: true, force: true });
    cpSync(written, target, { recursive: true });
    console.log(`Wrote ${target}.`);
  }
} finally {
  rmSync(written, { recursive: true });
}
