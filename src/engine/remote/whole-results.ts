/**
 * Comunica's parsers take a cut or foreign document for one with fewer solutions, and end the
 * process at the second error in one. They get only solutions that have been checked here.
 */
import { setImmediate } from 'node:timers/promises';
import { RESULT_FORMATS } from '../../formats/formats.js';
import { messageOf, QuadcubeError } from '../../runtime/errors.js';
import { whyCut } from './cut-response.js';
import { responseText } from './response-text.js';

const ROWS_AT_A_TIME = 500;
const CHARACTERS_AT_A_TIME = 1 << 16;
const TERM_TYPES: unknown[] = ['uri', 'bnode', 'literal', 'typed-literal'];

function parseJson(text: string): { detail?: unknown; results?: { bindings?: unknown } } {
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    return {};
  }
}

function isTerm(term: Record<string, unknown> | null): boolean {
  if (!term || !TERM_TYPES.includes(term.type) || typeof term.value !== 'string') return false;
  return [term.datatype, term['xml:lang']].every((part) => typeof (part ?? '') === 'string');
}

const isSolution = (row: unknown): boolean =>
  typeof row === 'object' && row !== null && Object.values(row).every(isTerm);

/** With pauses, since the work is done on the thread that serves every request. */
async function* inPieces<T extends string | unknown[]>(whole: T, size: number): AsyncGenerator<T> {
  for (let start = 0; start < whole.length; start += size) {
    yield whole.slice(start, start + size) as T;
    await setImmediate();
  }
}

async function* writeJson(rows: unknown[]): AsyncGenerator<Uint8Array> {
  yield Buffer.from('{"results":{"bindings":[');
  let comma = '';
  for await (const some of inPieces(rows, ROWS_AT_A_TIME)) {
    yield Buffer.from(comma + JSON.stringify(some).slice(1, -1));
    comma = ',';
  }
  yield Buffer.from(']}}');
}

async function readRows(response: Response): Promise<unknown[]> {
  const text = (await responseText(response)).trimStart();
  const type = response.headers.get('content-type') ?? 'of no media type';
  const problem = `Its response (${type}) is not a whole SPARQL 1.1 result in JSON or XML.`;
  let rows: unknown;
  if (text.startsWith('<')) {
    const { readXmlResults } = await import('./xml-results.js');
    rows = await readXmlResults(inPieces(text, CHARACTERS_AT_A_TIME)).catch((error: unknown) => {
      throw new QuadcubeError('remote', `${problem} Its XML is malformed: ${messageOf(error)}`);
    });
  } else rows = parseJson(text).results?.bindings;
  if (Array.isArray(rows) && rows.every(isSolution)) return rows as unknown[];
  throw new QuadcubeError('remote', problem);
}

export async function wholeResults(response: Response): Promise<Response> {
  if (!response.ok) {
    const text = await response.text();
    const { detail } = parseJson(text);
    const said = (typeof detail === 'string' ? detail : text).trim().slice(0, 500);
    throw new QuadcubeError('remote', `It answered with status ${response.status}. ${said}`.trim());
  }
  const rows = await readRows(response);
  const reason = whyCut(response, rows.length);
  if (reason) throw new QuadcubeError('remote', `Its result is cut: ${reason}.`);
  const headers = { 'content-type': RESULT_FORMATS.json.mediaType };
  return new Response(writeJson(rows), { headers });
}
