import assert from 'node:assert/strict';
import { folderWith } from '../support/command-line.js';
import { checkData } from './check-data.js';
import { blocksOf } from './pages.js';
import { lackFor, pathOf, Terminal } from './terminal.js';

export const skip = !(pathOf('bash') && pathOf('curl')) && 'needs bash and curl';

/** These start with few files, and show all that each step prints, warnings too. */
export const LESSONS = { tutorial: 'docs/tutorial.md', byHand: 'docs/hand-written-cube.md' };

const withoutTimes = (text) => text.replace(/ in [\d.,…]+ m?s\b/g, ' in …').replaceAll('\r', '');

/** A subtest for each block of the page, in order, in a copy of the folder `files`. */
export async function follow(t, page, commands, files) {
  const isLesson = Object.values(LESSONS).includes(page);
  let terminal;
  for (const block of blocksOf(page)) {
    const { kind, line, language, code, note, shown = isLesson ? '' : undefined } = block;
    if (kind === 'output') continue;
    const skip = kind === 'not run' ? note : lackFor(language);
    await t.test(`${page}:${line} ${code.split('\n')[0].slice(0, 60)}`, { skip }, async (step) => {
      if (kind === 'data') return checkData(block, folderWith(step));
      terminal ??= new Terminal(t, { commands, files, isLesson });
      const output = await terminal.run(block);
      if (shown !== undefined) assert.equal(withoutTimes(output), withoutTimes(shown));
    });
  }
  await terminal?.close();
}
