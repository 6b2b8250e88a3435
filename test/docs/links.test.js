import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/command-line.js';
import { PAGES, read } from './pages.js';

test('links between pages lead somewhere', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const page of ['CONTRIBUTING.md', ...PAGES]) {
    for (const [link, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([^)]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${link} in ${page}`);
      if (anchor) assert.ok(anchorsOf(target).includes(anchor), `${link} in ${page}`);
    }
  }
});
