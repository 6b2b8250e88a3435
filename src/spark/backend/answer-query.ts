/** From a query's text to its SQL, and from Spark's rows to the bytes of its answer. */
import { RDF_FORMATS, RESULT_FORMATS } from '../../formats/formats.js';
import { ByteWriter } from '../../formats/write/byte-writer.js';
import { writeBoolean } from '../../formats/write/results.js';
import { guessingNumbers } from '../expressions/time/guess.js';
import { sparkKnowledgeGraphs } from '../olap/description.js';
import { explainQuery, translateQuery, type TranslateOptions } from '../query/translate.js';
import { streamRows } from '../stream-rows.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import type { Explanation } from '../../sparql/explain.js';
import { searchesText } from '../../sparql/algebra/text-predicates.js';
import { queryWarnings } from '../../sparql/query-warnings.js';
import { refuseWarnings } from '../../rdf/warnings.js';
import type { Head } from '../../engine/query/answer-query.js';
import { WholeOutput, type Output } from '../../engine/query/output/output.js';
import type { QueryRequest } from '../../engine/query/query-options.js';
import { searchNotOffered } from './engine.js';
import type { Lease } from './lease.js';
import { SparkOutput } from './output.js';
import { parseKnowingTables } from './table-prefixes.js';
import { writeQuads, writeSolutions } from './write-rows.js';

/** A result is whole on the cluster before its first byte is sent, so a wrong guess shows in time. */
export const answerQuery = (request: QueryRequest, lease: Lease) =>
  guessingNumbers((withTemporals) => answer(request, lease, withTemporals));

async function answer(
  request: QueryRequest,
  lease: Lease,
  withTemporals: boolean,
): Promise<{ output: Output; head: Head }> {
  const { snapshot, workspace } = lease;
  const { resultFormat, rdfFormat } = request;
  const { query, warned } = await parse(request, lease);
  const options = { ...(await optionsOf(request, lease)), withTemporals };
  const { sql } = await translateQuery(query, snapshot, options, workspace);

  const { form } = query;
  const variables = query.pattern.variables.map((variable) => variable.slice(1));
  const isGraph = form === 'construct' || form === 'describe';
  const { mediaType } = isGraph ? RDF_FORMATS[rdfFormat] : RESULT_FORMATS[resultFormat];
  const head = { mediaType, form, variables, answer: false, ...warned };
  if (form === 'ask') {
    head.answer = (await workspace.rows(`SELECT 1 FROM (${sql}) LIMIT 1`)).length > 0;
    lease.end();
    const out = new ByteWriter();
    writeBoolean(resultFormat, out, head.answer);
    return { head, output: Object.assign(new WholeOutput(mediaType, out.take()), warned) };
  }
  const rows = streamRows(sql, workspace);
  const chunks = isGraph
    ? writeQuads(rows, rdfFormat, { ...snapshot.prefixes, ...query.prefixes })
    : writeSolutions(rows, resultFormat, variables);
  return { head, output: Object.assign(await SparkOutput.open(mediaType, chunks, lease), warned) };
}

export async function explain(
  request: QueryRequest,
  analyze: boolean,
  lease: Lease,
): Promise<Explanation> {
  const { query, warned } = await parse(request, lease);
  const options = { ...(await optionsOf(request, lease)), analyze };
  const explanation = await guessingNumbers((withTemporals) =>
    explainQuery(query, lease.snapshot, { ...options, withTemporals }, lease.workspace),
  );
  return { ...explanation, ...warned };
}

async function parse(request: QueryRequest, lease: Lease) {
  const query = await parseKnowingTables(request, lease, (own) => parseQuery(request.query, own));
  if (searchesText(query.pattern)) throw searchNotOffered();
  const warnings = queryWarnings(query);
  if (request.strict) refuseWarnings(warnings);
  return { query, warned: warnings.length > 0 ? { warnings } : {} };
}

async function optionsOf(
  { dataset, unionDefaultGraph, cell, planner }: QueryRequest,
  { snapshot, workspace }: Lease,
): Promise<TranslateOptions> {
  const defaultGraphs =
    cell === undefined ? undefined : await sparkKnowledgeGraphs(snapshot, cell, workspace);
  return { dataset, unionDefaultGraph, defaultGraphs, planner };
}
