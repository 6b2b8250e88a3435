/** The SQL by which executors turn lines of N-Triples and N-Quads into quads. */
import { DEEPEST_TRIPLE_TERM } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { fail, text, type Sql } from '../sql/text.js';
import { canonicalTerm, iriIn } from './canonical-terms.js';
import { ANY_LINE, EMPTY_LINE, NOT_IN_IRI, PLAIN_LINE, SCHEME, TOKEN } from './line-grammar.js';

/** Of a bad line, for the report. */
export const LONGEST_EXCERPT = 300;

/** No line holds a line feed, so one that has become five parts has matched. */
const PARTS = text('$1\n$2\n$3\n$4\n');
const partsOf = (pattern: string): Sql =>
  `split(regexp_replace(line, ${text(pattern)}, ${PARTS}), ${text('\n')})`;

/** A blank node gets its document's number. */
const node = (term: Sql): Sql =>
  `IF(startswith(${term}, '_'), concat('_:d', document, '_', substr(${term}, 3)), ${term})`;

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
  const report = `, IF(${isGood}, repaired, NULL) AS repaired, IF(${isGood}, NULL, ${excerpt}) AS bad`;
  return `SELECT ${node('terms[0]')} AS s, IF(${isGood}, terms[1], ${onBadLine}) AS p,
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
  const isBracket = (token: Sql) => `${token} IN ('<<(', ')>>')`;
  const tokens = `IF(is_valid_utf8(line) AND line RLIKE ${text(ANY_LINE)},
    regexp_extract_all(line, ${text(TOKEN)}, 1), array(''))`;
  const written = `transform(${tokens},
    term -> named_struct('term', term, 'iri', IF(${isBracket('term')}, NULL, ${iriIn('term')})))`;
  const canonical = `transform(ws,
    w -> IF(${isBracket('w.term')}, w.term, ${canonicalTerm('w.term', 'w.iri')}))`;
  const terms = `IF(size(ws) > 1 AND NOT exists(ws, w -> coalesce(${isRefused}, false)),
    transform(array(${canonical}), tokens -> ${termsOf('tokens')})[0], NULL)`;
  const repaired = `concat(filter(ws.iri, iri -> ${isInvalid('iri')}),
    transform(filter(ws, w -> ${lacksLanguage}), w -> w.term))`;
  return `transform(array(${written}), ws -> ${outcome(terms, repaired)})[0]`;
}

/** Subject, predicate, object and graph. Each level of a triple term adds four tokens to the object. */
function termsOf(tokens: Sql): Sql {
  const [depth, closed] = ['<<(', ')>>'].map(
    (bracket) => `(size(${tokens}) - size(array_remove(${tokens}, '${bracket}')))`,
  );
  const triple = `array_join(transform(slice(${tokens}, 3, 1 + 4 * ${depth}), token -> ${node('token')}), ' ')`;
  const graph = `coalesce(get(${tokens}, 3 + 4 * ${depth}), '')`;
  return `IF(${depth} = ${closed} AND ${depth} <= ${DEEPEST_TRIPLE_TERM},
    array(${tokens}[0], ${tokens}[1], IF(${depth} = 0, ${tokens}[2], ${triple}), ${graph}), NULL)`;
}
