/** The SQL by which executors turn lines of N-Triples and N-Quads into quads. */
import { rdf } from '../../rdf/vocabulary.js';
import { fail, text, type Sql } from '../sql/text.js';
import { canonicalTerm, iriIn } from './canonical-terms.js';
import {
  ANY_LINE,
  EMPTY_LINE,
  NOT_IN_IRI,
  PLAIN_LINE,
  RDF_12_LINE,
  SCHEME,
} from './line-grammar.js';

/** Of a bad line, for the report. */
export const LONGEST_EXCERPT = 300;

/** Starts the refusal of a line or a term. Not even a lenient load goes on without them. */
export const NO_RDF_12 =
  'The warehouse on Spark cannot hold triple terms or strings with a direction. Load the data without Spark. It has ';

/** No line holds a line feed, so one that has become five parts has matched. */
const PARTS = text('$1\n$2\n$3\n$4\n');
const partsOf = (pattern: string): Sql =>
  `split(regexp_replace(line, ${text(pattern)}, ${PARTS}), ${text('\n')})`;

/**
 * `lines` is a SELECT of `line`, of the number of its `document` and of whether that `hasGraphs`.
 * The result has s, p, o, g and `document`. Under `lenient` it also has the IRIs and literals
 * that were `repaired`, and a row for each `bad` line, whose `p` is NULL. Otherwise such a line fails
 * the statement with its document's number, a space and its text.
 */
export function parseLines(lines: Sql, graph: string, lenient: boolean): Sql {
  // Only `explode` makes sure that Spark matches a line once, however often its parts are used.
  const plain = `SELECT *, size(parts) = 5 AS isPlain FROM (${lines})
    LATERAL VIEW explode(array(IF(is_valid_utf8(line), ${partsOf(PLAIN_LINE)}, array('')))) AS parts`;
  const parsed = `SELECT * FROM (${plain}) LATERAL VIEW inline(array(
    IF(isPlain, ${outcome('parts', 'NULL')}, ${unusualLine(lenient)}))) AS terms, repaired
    WHERE isPlain OR NOT line RLIKE ${text(EMPTY_LINE)}`;

  const isGood = `terms IS NOT NULL AND (hasGraphs OR terms[3] = '')`;
  const excerpt = `left(make_valid_utf8(line), ${LONGEST_EXCERPT})`;
  const onBadLine = lenient ? 'NULL' : fail('syntax', `concat(document, ' ', ${excerpt})`);
  const onRdf12 = fail('unsupported', `concat(${text(NO_RDF_12)}, ${excerpt})`);
  const refusal = `IF(line RLIKE ${text(RDF_12_LINE)}, ${onRdf12}, ${onBadLine})`;
  const node = (term: Sql) =>
    `IF(startswith(${term}, '_'), concat('_:d', document, '_', substr(${term}, 3)), ${term})`;
  const report = `, IF(${isGood}, repaired, NULL) AS repaired, IF(${isGood}, NULL, ${excerpt}) AS bad`;
  return `SELECT ${node('terms[0]')} AS s, IF(${isGood}, terms[1], ${refusal}) AS p,
    ${node('terms[2]')} AS o, IF(terms[3] = '', ${text(graph)}, ${node('terms[3]')}) AS g, document
    ${lenient ? report : ''} FROM (${parsed})`;
}

function outcome(terms: Sql, repaired: Sql): Sql {
  return `named_struct('terms', ${terms}, 'repaired', CAST(${repaired} AS ARRAY<STRING>))`;
}

/** The general path, for a line with escapes to decode or terms to respell. */
function unusualLine(lenient: boolean): Sql {
  const isInvalid = (iri: Sql) => `${iri} RLIKE ${text(NOT_IN_IRI)}`;
  const lacksLanguage = `startswith(w.term, '"') AND w.iri IN (${text(rdf.langString)}, ${text(rdf.dirLangString)})`;
  const slips = lenient ? '' : `OR ${isInvalid('w.iri')} OR ${lacksLanguage}`;
  const isRefused = `NOT w.iri RLIKE ${text(`^${SCHEME}`)} ${slips}`;
  const written = `transform(IF(is_valid_utf8(line), ${partsOf(ANY_LINE)}, array('')),
    term -> named_struct('term', term, 'iri', ${iriIn('term')}))`;
  const terms = `IF(size(ws) = 5 AND NOT exists(ws, w -> coalesce(${isRefused}, false)),
    transform(ws, w -> ${canonicalTerm('w.term', 'w.iri')}), NULL)`;
  const repaired = `concat(filter(ws.iri, iri -> ${isInvalid('iri')}),
    transform(filter(ws, w -> ${lacksLanguage}), w -> w.term))`;
  return `transform(array(${written}), ws -> ${outcome(terms, repaired)})[0]`;
}
