import assert from 'node:assert/strict';
import { literal } from './terms.js';
import { AWKWARD_PREDICATES, AWKWARD_TEXTS, awkwardQuads } from './awkward-terms.js';
import { answerOf, EX } from './library.js';
import { assertSameRows } from './same-rows.js';

const [p, P, ...others] = AWKWARD_PREDICATES;

/** Each way of reading a table: a star, one predicate, several, and with text from the query. */
const QUERY = `SELECT * {
  { ?s :one ?one ; :many ?many, ?again }
  UNION { GRAPH ?g { ?s :one ?one ; :many ?many } }
  UNION { GRAPH ?g { ?s ${p} ?lower OPTIONAL { ?s ${P} ?Lower } } }
  UNION { ?s ${others.join('|')} ?other }
  UNION { VALUES ?text { ${AWKWARD_TEXTS.map((text) => literal(text)).join(' ')} } ?s :many ?text }
  UNION { ?s ?p ${literal('${env:HOME}')} }
}`;

export const linesIn = async (output) => (await (await output).text()).split('\n').sort();

export async function awkwardDataset(database, name = 'awkward') {
  const dataset = await database.createDataset(name);
  await dataset.load({ content: awkwardQuads(), format: 'nquads' });
  return dataset;
}

export async function assertSameDataset(actual, expected) {
  // Spark copies its lines, where the embedded engine escapes the two noncharacters.
  const spelled = (line) =>
    line.replace(/(?<=(?<!\\)(?:\\\\)*)\\u(FFF[EF])/g, (_, hex) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
  const linesOf = async (dataset) => (await linesIn(dataset.export())).map(spelled).sort();
  assert.deepEqual(await linesOf(actual), await linesOf(expected));
  for (const count of ['quads', 'defaultGraphTriples', 'namedGraphs', 'predicates'])
    assert.equal(actual.describe()[count], expected.describe()[count], count);
}

export async function assertAwkwardAnswers(actual, expected) {
  await assertSameDataset(actual, expected);
  const rows = await answerOf(expected, QUERY);
  assert.ok(rows.some(({ s, again }) => s === `<${EX}s0>` && again));
  assertSameRows(await answerOf(actual, QUERY), rows);
}
