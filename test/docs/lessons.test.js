import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { folderWith, ROOT } from '../support/command-line.js';
import { follow, LESSONS, skip } from './follow.js';
import { commandFolder } from './terminal.js';

describe('the commands print what the page shows', { skip, concurrency: 2 }, () => {
  test('in the tutorial', { concurrency: 1 }, (t) => {
    const files = folderWith(t);
    const filter = (path) => !/\.(yaml|md)$/.test(path);
    cpSync(join(ROOT, 'examples/flights'), files, { recursive: true, filter });
    return follow(t, LESSONS.tutorial, commandFolder(t), files);
  });

  test('in "A cube by hand"', { concurrency: 1 }, (t) =>
    follow(t, LESSONS.byHand, commandFolder(t), folderWith(t)),
  );
});
