/** An endpoint's response. One that is cut or foreign must not pass for one with fewer solutions. */
import type * as RDF from '@rdfjs/types';
import { fromRdfjs } from '../../../rdf/rdfjs.js';
import { DEEPEST_TRIPLE_TERM, type Term } from '../../../rdf/term.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { meterNowAndThen, requestMemory } from '../../../runtime/memory/meter.js';
import type { RemoteAccess } from '../access.js';
import { withoutSecrets } from '../credentials.js';
import { whyCut } from '../cut-response.js';
import type { Solutions } from './question.js';
import { responseText } from './response-text.js';

/** A parser cannot be interrupted, so room for the text and its tree is asked for first. */
const PARSED_BYTES_PER_BYTE = 3;
const TERM_TYPES = new Map<unknown, string>([
  ['uri', 'NamedNode'],
  ['bnode', 'BlankNode'],
  ['literal', 'Literal'],
  ['typed-literal', 'Literal'],
]);

type JsonTerm = Partial<Record<'type' | 'value' | 'datatype' | 'xml:lang' | 'its:dir', unknown>>;

const PARTS = ['subject', 'predicate', 'object'] as const;
const partsOf = ({ value }: JsonTerm) =>
  PARTS.map((name) => (Object(value) as Record<string, JsonTerm | undefined>)[name]);

function parseJson(text: string): { detail?: unknown; results?: { bindings?: unknown } } {
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    return {};
  }
}

/** Past the deepest level any value will do, since that term is refused for its depth. */
function isTerm(term: JsonTerm | null | undefined, depth = 0): boolean {
  if (term?.type === 'triple')
    return depth >= DEEPEST_TRIPLE_TERM || partsOf(term).every((part) => isTerm(part, depth + 1));
  if (!term || !TERM_TYPES.has(term.type) || typeof term.value !== 'string') return false;
  return [term.datatype, term['xml:lang'], term['its:dir']].every(
    (part) => typeof (part ?? '') === 'string',
  );
}

const isSolution = (row: unknown): row is Record<string, JsonTerm> =>
  typeof row === 'object' &&
  row !== null &&
  Object.values(row).every((term: JsonTerm) => isTerm(term));

export function checkedTerm(term: RDF.Term): Term {
  try {
    return fromRdfjs(term);
  } catch (error) {
    throw new QuadcubeError('remote', `Its results hold a bad term: ${messageOf(error)}.`);
  }
}

function termOf(term: JsonTerm): Term {
  meterNowAndThen();
  return checkedTerm(rdfjsOf(term));
}

function rdfjsOf(term: JsonTerm, depth = 0): RDF.Term {
  const { type, value, datatype, 'xml:lang': language, 'its:dir': direction } = term;
  if (type === 'triple') {
    const parts = depth < DEEPEST_TRIPLE_TERM ? partsOf(term) : [];
    const [subject, predicate, object] = parts.map((part) => rdfjsOf(part!, depth + 1));
    return { termType: 'Quad', subject, predicate, object } as RDF.Term;
  }
  return {
    termType: TERM_TYPES.get(type),
    value,
    language: language ?? '',
    direction,
    datatype: { termType: 'NamedNode', value: datatype || xsd.string },
  } as RDF.Term;
}

export async function readResults(response: Response, body: Buffer): Promise<Solutions> {
  requestMemory(PARSED_BYTES_PER_BYTE * body.length, false);
  const text = responseText(body, response).trimStart();
  const type = response.headers.get('content-type') ?? 'of no media type';
  const problem = `Its response (${type}) is not a whole SPARQL result in JSON or XML.`;
  let rows: unknown;
  if (text.startsWith('<')) {
    const { readXmlResults } = await import('./xml-results.js');
    try {
      rows = readXmlResults(text);
    } catch (error) {
      throw new QuadcubeError('remote', `${problem} Its XML is malformed: ${messageOf(error)}`);
    }
  } else rows = parseJson(text).results?.bindings;
  if (!Array.isArray(rows) || !rows.every(isSolution)) throw new QuadcubeError('remote', problem);
  const reason = whyCut(response, rows.length);
  if (reason) throw new QuadcubeError('remote', `Its result is cut: ${reason}.`);
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, term]) => [name, termOf(term)])),
  );
}

export function refusalOf({ status }: Response, body: Buffer, remote: RemoteAccess): Error {
  const text = body.toString('utf8', 0, 1 << 16);
  const { detail } = parseJson(text);
  // Secrets go before the text is shortened, which could leave the start of one.
  const said = withoutSecrets(typeof detail === 'string' ? detail : text, remote.headers);
  const hint = status === 401 ? ' The remoteCredentials setting says what a host is sent.' : '';
  const message = `It answered with status ${status}.${hint} ${said.trim().slice(0, 500)}`;
  return new QuadcubeError('remote', message.trim());
}
