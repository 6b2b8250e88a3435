/** The manual's fenced blocks. CONTRIBUTING.md says how to write one. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/command-line.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');

const BLOCK =
  /^(?: *<!-- (not run|output|before): (\S.*) -->\n\n?)?( *)(`{3,}|~{3,})(\w*).*\n([^]*?)^\3\4$/gm;
const PROGRAMS = ['sh', 'bash', 'js', 'python', 'java'];

/**
 * Each has a `line`, a `language`, its `code` and a `kind`: `program`, `data`, `output` or `not run`.
 * A program has the output that is `shown` right below it, and the commands to run `before` it.
 */
export function blocksIn(text) {
  const blocks = [];
  let end = 0;
  for (const {
    0: whole,
    1: mark,
    2: note,
    3: indent,
    5: language,
    6: body,
    index,
  } of text.matchAll(BLOCK)) {
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
    const line = text.slice(0, index).split('\n').length;
    const above = blocks.at(-1);
    const isRightBelow = above && text.slice(end, index).trim() === '';
    end = index + whole.length;
    if (
      language === 'text' &&
      !mark &&
      isRightBelow &&
      PROGRAMS.includes(above.language) &&
      above.shown === undefined
    )
      above.shown = code;
    else if (mark && mark !== 'before') blocks.push({ line, language, code, kind: mark, note });
    else
      blocks.push({
        line,
        language,
        code,
        kind: PROGRAMS.includes(language) ? 'program' : 'data',
        before: note,
      });
  }
  return blocks;
}

export const blocksOf = (page) => blocksIn(read(page));

export const usesLibrary = ({ language, code }) =>
  language === 'js' && /'quadcube'|\b(openDatabase|createApp|database|dataset)[.(]/.test(code);

/** A block without an import continues a program that has a `dataset`: the example cube, unless it loads its own. */
export function wholeProgram(block) {
  if (!usesLibrary(block) || /from 'quadcube'/.test(block.code)) return block.code;
  if (/^import /m.test(block.code))
    throw new Error(`Import from 'quadcube' too, or nothing:\n${block.code}`);
  const load = block.code.includes('dataset.load(')
    ? ''
    : `await dataset.load('examples/cube.trig');`;
  return `import { openDatabase } from 'quadcube';
const database = await openDatabase({ workers: 1 });
const dataset = database.dataset();
${load}
{
${block.code}}
await database.close();
`;
}
