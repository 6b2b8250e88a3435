/** Where the header of a CSV file is, and what its delimiter. Format detection uses it, so it loads no parser. */

const ID_FIELD =
  /:(?:START_|END_)?ID {0,8}(?:\((?:[^()]|\([^()]*\))*\) {0,8})?(?:\{[^{}]*\} {0,8})?"? {0,8}([,;\t|]|$)/i;
const BARE_ROLE = /(^|[,;\t|])"?:(LABEL|TYPE)"?([,;\t|]|$)/;
const QUOTED_OR_BRACED = /"[^"]*"|\{[^{}]*\}/g;
const DELIMITERS = [',', ';', '\t', '|'];

/** How far down a header is looked for, under a title and empty rows. */
const MOST_LINES = 20;

export interface HeaderPlace {
  offset: number;
  line: number;
  delimiter: string;
  /** Whether a space follows every delimiter, so that those in the rows are no part of a value. */
  isSpaced: boolean;
}

function* firstLines(text: string): Generator<{ content: string; offset: number; line: number }> {
  let [line, filled] = [0, 0];
  for (const { 1: content, index: offset } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (!/[^\s,;|"]/.test(content)) continue;
    if (++filled > MOST_LINES) return;
    yield { content, offset, line };
  }
}

/** The first line with an id column. */
export function findHeader(text: string): HeaderPlace | undefined {
  for (const { content, offset, line } of firstLines(text)) {
    if (!ID_FIELD.test(content)) continue;
    const bare = content.replace(QUOTED_OR_BRACED, '');
    const count = (delimiter: string) => bare.split(delimiter).length;
    const delimiter = DELIMITERS.reduce((a, b) => (count(b) > count(a) ? b : a));
    const isSpaced = count(delimiter) > 1 && count(`${delimiter} `) === count(delimiter);
    return { offset, line, delimiter, isSpaced };
  }
  return undefined;
}

/** Whether a CSV file is meant as nodes or edges. Below a plain header, `:id` is only a cell's text. */
export function hasGraphHeader(text: string): boolean {
  const lines = [...firstLines(text)];
  const place = findHeader(text);
  if (!place) return lines.some(({ content }) => BARE_ROLE.test(content));
  const cellsOf = (content: string) =>
    content.replace(QUOTED_OR_BRACED, 'x').split(place.delimiter);
  const at = lines.findIndex(({ line }) => line === place.line);
  const width = cellsOf(lines[at].content).length;
  const isFull = (cells: string[]) => cells.length === width && cells.every((cell) => cell.trim());
  return width === 1 || !lines.slice(0, at).some(({ content }) => isFull(cellsOf(content)));
}

/** Without an id column, the line that was most likely meant as the header. */
export function likelyHeaderLine(text: string): number {
  const lines = [...firstLines(text)];
  const typed = lines.find(({ content }) => /:(label|type|string|int|long)\b/i.test(content));
  return (typed ?? lines.at(0))?.line ?? 1;
}
