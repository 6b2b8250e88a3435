import { messageOf, syntaxError } from '../../../runtime/errors.js';
import { JsonScanner } from './json-scanner.js';
import { TextCursor } from '../text/text-cursor.js';

const POSITION = /(?: in JSON)? at position (\d+).*/s;

/** `JSON.parse`, with the line and column in its errors. `name` is what they call the text. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const at = Number(POSITION.exec(message)?.[1] ?? new JsonScanner().write(text));
    const problem = message.replace(POSITION, '').replace(/, (\.\.\.)?".*is not valid JSON$/s, '');
    throw syntaxError(problem, name, placeOf(text, at));
  }
}

/** JSON numbers are read as doubles, which would change the last digits of a 64-bit id. `text` is well-formed. */
export function refuseRoundedIntegers(text: string, name: string): void {
  if (!/\d{16}/.test(text)) return;
  let isInString = false;
  for (const { 0: token, index } of text.matchAll(/\\.|"|(?<![\d.])\d{16,21}(?![\d.eE])/g)) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && String(Number(token)) !== token) {
      const remedy = 'Write it as a string, with the type xsd:integer';
      throw syntaxError(`${token} would be rounded. ${remedy}`, name, placeOf(text, index));
    }
  }
}

const placeOf = (text: string, at: number) => new TextCursor().pass(text.slice(0, at)).place;
