/** Runs the same updates on Spark and in the embedded engine. */
import assert from 'node:assert/strict';
import { answerOf, datasetWith, prefixes, testDatabase } from './library.js';
import { randomUpdates } from './random-update.js';
import { assertSameRows } from './same-rows.js';

const embedded = await testDatabase();

const EVERYTHING =
  'SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } UNION { GRAPH ?g {} } }';

/** A dataset of `database`, and its twin in the embedded engine. */
export async function twins(database, content, format = 'trig') {
  const pair = [await datasetWith(database), await datasetWith(embedded)];
  for (const dataset of pair) await dataset.load({ content, format });
  return pair;
}

/** Of the graph that a warning names, either may pick any. */
async function outcomeOf(dataset, text, options) {
  try {
    const { added, removed, warnings } = await dataset.update(text, { prefixes, ...options });
    return { added, removed, warnings: warnings?.map(({ code, count }) => ({ code, count })) };
  } catch ({ code, message }) {
    return { code, message };
  }
}

/** In its report or its error, and in the quads, graphs and counts that it leaves. */
export async function assertUpdatesAlike([actual, expected], text, options) {
  const outcome = await outcomeOf(expected, text, options);
  assert.deepEqual(await outcomeOf(actual, text, options), outcome, text);
  for (const count of ['quads', 'defaultGraphTriples', 'namedGraphs', 'predicates'])
    assert.equal(actual.describe()[count], expected.describe()[count], `${count} after ${text}`);
  assertSameRows(await answerOf(actual, EVERYTHING), await answerOf(expected, EVERYTHING));
  return outcome;
}

export async function assertRandomUpdatesAgree(database, seed, count) {
  const { nquads, requests } = randomUpdates(seed, count);
  const pair = await twins(database, nquads, 'nquads');
  let changes = 0;
  for (const { text, options } of requests) {
    const { added = 0, removed = 0 } = await assertUpdatesAlike(pair, text, options);
    changes += added + removed;
  }
  assert.ok(changes > 0);
}
