/** `JSON.parse` cannot be interrupted, so it gets only a text that is known to be sound and of bounded cost. */
import { JsonScanner } from '../../formats/read/json/json-scanner.js';
import { parseJson } from '../../formats/read/json/parse-json.js';
import { TextCursor } from '../../formats/read/text/text-cursor.js';
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { FORM, bodyText, mediaTypeOf } from './body.js';
import { pauseAfter, PIECE, pieces } from './pieces.js';

const NAME = 'the JSON';
const MOST_DEPTH = 256;
/** A body may have this many values, or one for each `BYTES_PER_VALUE` of max-body-size if that is more. */
const [MOST_VALUES, BYTES_PER_VALUE] = [1 << 17, 512];

/** A job, or a table. */
export async function bodyObject(exchange: Exchange): Promise<Record<string, unknown>> {
  const mediaType = mediaTypeOf(exchange.request);
  if (mediaType === 'multipart/form-data')
    throw new HttpError(
      415,
      'The body must be JSON. Send a form of files to /data, with their definition if they have one.',
    );
  // Unless told otherwise, curl calls a body a form, and fetch calls it plain text.
  if (!['', FORM, 'text/plain'].includes(mediaType) && !/[/+]json$/.test(mediaType))
    throw new HttpError(415, 'The body must be JSON, with "Content-Type: application/json".');
  const text = (await bodyText(exchange)) || '{}';
  // A short text is parsed before it is scanned, since the parser's errors say more than the scanner's.
  const short = text.length <= PIECE ? parseJson(text, NAME) : undefined;
  checkSize(exchange, await scan(exchange, text));
  const json = short ?? parseJson(text, NAME);
  await pauseAfter(text);
  if (typeof json === 'object' && json !== null && !Array.isArray(json))
    return json as Record<string, unknown>;
  throw new QuadcubeError('invalid', 'The body must be a JSON object.');
}

async function scan(exchange: Exchange, text: string): Promise<JsonScanner> {
  const [scanner, cursor] = [new JsonScanner(), new TextCursor()];
  for await (const [from, to] of pieces(exchange, text.length)) {
    const end = from + scanner.write(text.slice(from, to));
    cursor.pass(text.slice(from, end));
    if (end === to) continue;
    const token = JSON.stringify(String.fromCodePoint(text.codePointAt(end)!));
    throw syntaxError(`Unexpected token ${token}`, NAME, cursor.place);
  }
  if (!scanner.isWhole) throw syntaxError('Unexpected end of JSON input', NAME, cursor.place);
  return scanner;
}

function checkSize({ service }: Exchange, { values, deepest }: JsonScanner): void {
  const most = Math.max(MOST_VALUES, Math.floor(service.settings.maxBodySize / BYTES_PER_VALUE));
  if (deepest > MOST_DEPTH)
    throw new QuadcubeError('too-large', `The JSON is nested more than ${MOST_DEPTH} levels deep.`);
  if (values <= most) return;
  const advice = `The max-body-size setting raises that, by one for each ${BYTES_PER_VALUE} bytes.`;
  throw new QuadcubeError('too-large', `The JSON has more than ${most} values. ${advice}`);
}
