/** From the text or the object that a user wrote to a checked definition. */
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import { parse } from '../parameters/schemas.js';
import { wrongDefinition } from './refusal.js';
import { definitionSchema, type Definition } from './schema.js';

export function checkDefinition(json: unknown, origin?: Definition['origin']): Definition {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    const problem = 'must be a mapping with "facts", "dimensions" and "measures"';
    throw new QuadcubeError('invalid', `${origin?.name ?? 'A definition'} ${problem}.`);
  }
  const refusal = (path: PropertyKey[], problem: string) =>
    wrongDefinition({ origin }, path, problem);
  return { ...parse(definitionSchema, json, {}, refusal), ...(origin && { origin }) };
}

/** What pasting brings along, and the parser's messages do not name. */
function hintFor(line: string): string {
  if (line.startsWith('```')) return '. Remove the ``` lines of Markdown around the definition';
  if (/^\s*\/[/*]/.test(line)) return '. A comment starts with #';
  return line.includes('\xa0') ? '. The line has a no-break space: replace it by a plain one' : '';
}

/** YAML, or JSON, which is YAML too. `name` is the file's, for messages. */
export function readDefinition(text: string, name: string): Definition {
  const lineCounter = new LineCounter();
  // The parser takes a lone carriage return for no line end.
  text = text.replace(/\r\n?/g, '\n');
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const { line, col } = lineCounter.linePos(error.pos[0]);
    throw syntaxError(error.message + hintFor(text.split('\n')[line - 1] ?? ''), name, {
      line,
      column: col,
    });
  }

  const lines: Record<string, number> = {};
  const visit = (node: unknown, path: string[]): void => {
    const entries = isMap(node)
      ? node.items.map(({ key, value }) => [isScalar(key) ? key.value : key, key, value])
      : isSeq(node)
        ? node.items.map((item, i) => [i, item, item])
        : [];
    for (const [key, start, value] of entries) {
      const own = [...path, String(key)];
      if (isNode(start) && start.range)
        lines[own.join('\n')] = lineCounter.linePos(start.range[0]).line;
      visit(value, own);
    }
  };
  visit(document.contents, []);
  try {
    return checkDefinition(document.toJS(), { name, lines });
  } catch (error) {
    // An alias without an anchor, or more aliases than any person writes.
    throw error instanceof ReferenceError ? syntaxError(error.message, name) : error;
  }
}
