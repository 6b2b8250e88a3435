import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith } from '../support/command-line.js';
import { checkData } from './check-data.js';
import { follow, LESSONS, skip } from './follow.js';
import { blocksIn, blocksOf, PAGES } from './pages.js';
import { sampleFolder } from './sample-files.js';
import { commandFolder } from './terminal.js';

const wanted = new RegExp(process.env.QUADCUBE_TEST_PAGES ?? '');
const pages = PAGES.filter((page) => wanted.test(page) && !Object.values(LESSONS).includes(page));

test("the manual's examples work, and print what it shows", { skip, concurrency: 2 }, async (t) => {
  assert.ok(pages.some((page) => blocksOf(page).length > 0));
  const [commands, samples] = [commandFolder(t), await sampleFolder(t)];
  await Promise.all(
    pages.map((page) =>
      t.test(page, { concurrency: 1 }, (t) => follow(t, page, commands, samples)),
    ),
  );
});

test('a block that nothing runs, accepts or excuses fails', async (t) => {
  for (const text of [
    '```text\nstray output\n```\n',
    '```\nno language\n```\n',
    '- In a list:\n\n  ```rust\n  fn main() {}\n  ```\n',
    '<!-- not run: -->\n\n```json\n{ "operator": "marge" }\n```\n',
    '~~~yaml\nprot: 7171\n~~~\n',
    '```sparql\nSELECT * {\n```\n',
  ]) {
    const [block] = blocksIn(text);
    assert.equal(block.kind, 'data', text);
    await assert.rejects(checkData(block, folderWith(t)), /Nothing runs or accepts/, text);
  }
});
