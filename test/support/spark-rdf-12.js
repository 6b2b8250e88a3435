/** Terms of RDF 1.2 as lines spell them, and one dataset of them on Spark and in the embedded engine. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { answerOf, datasetWith, EX, prefixes, testDatabase } from './library.js';
import { assertSameRows } from './same-rows.js';
import { sparkDatabase, sparkFolder } from './spark.js';

const REIFIES = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>';

const LINES = String.raw`:a :knows :b .
  :a :knows _:x .
  :r ${REIFIES} <<( :a :knows :b )>> .
  :r :since "2020"^^xsd:integer .
  :r :says <<(_:x :age "01"^^xsd:integer)>> :g .
  _:x :says <<( :a :says <<( _:x :name "\u0041 )>> _:x"@EN--rtl )>>  )>> . # <<(
  _:x :name "A"@en--ltr .
  :b :name "A"@en .
  :b :says <<( :a :age "1.0"^^xsd:decimal )>> .
  :c :says <<( :a :age "1"^^xsd:integer )>> .
  :c :says <<( :a :name "x" ^^ xsd:string )>> _:x .
  :bad :says <<( :a :b <<( :a :b :c )>> .
  :bad :says <<( "a" :b :c )>> .
  <<( :a :b :c )>> :says :bad .
  :bad :name "A"@en--up .`
  .replace(/xsd:(\w+)/g, `<${prefixes.xsd}$1>`)
  .replace(/(?<=^|[ (]):(\w+)/g, `<${EX}$1>`);

/** Executors read the lines, of which four are bad. */
export async function loadedOnBoth(options) {
  const path = join(sparkFolder(), 'terms.nq');
  writeFileSync(path, LINES);
  const spark = (await sparkDatabase(options)).dataset();
  const embedded = await datasetWith(await testDatabase());
  for (const dataset of [spark, embedded]) {
    const { added, skipped } = await dataset.load(path, { lenient: true });
    assert.deepEqual({ added, skipped }, { added: 11, skipped: 4 });
  }
  return { spark, embedded };
}

export async function assertSameAnswer({ spark, embedded }, query) {
  const expected = await answerOf(embedded, query);
  assert.ok(expected.length > 0);
  assertSameRows(await answerOf(spark, query), expected, { ordered: query.includes('ORDER BY') });
}
