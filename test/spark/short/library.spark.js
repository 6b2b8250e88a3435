import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DataFactory } from 'n3';
import { openDatabase } from '#dist/index.js';
import { collect, EX, rowOfQuad } from '../../support/library.js';
import { SPARK, sparkFolder } from '../../support/spark.js';

const { defaultGraph, literal, namedNode, quad } = DataFactory;
const [a, p, g] = ['a', 'p', 'g'].map((name) => namedNode(EX + name));

test("a warehouse is an RDF/JS source, and a second process reads the first one's writes", async (t) => {
  const options = { spark: SPARK, warehouse: sparkFolder() };
  const databases = [await openDatabase(options), await openDatabase(options)];
  t.after(() => Promise.all(databases.map((database) => database.close())));
  const [writer, reader] = databases.map((database) => database.dataset());

  const quads = [quad(a, p, quad(a, p, literal('x', 'en')), g), quad(a, p, literal('x'))];
  const { version } = await writer.load(quads);
  await reader.refresh();
  assert.equal(reader.version, version);
  const found = await collect(reader.match(a, null, quads[0].object));
  assert.deepEqual(found.map(rowOfQuad), [rowOfQuad(quads[0])]);
  assert.equal(await reader.countQuads(null, p), 2);
  assert.equal(await reader.countQuads(null, null, null, defaultGraph()), 1);
  for (const method of ['search', 'validate', 'why', 'contradictions', 'setReasoning'])
    await assert.rejects(reader[method]('x'), { code: 'unsupported' }, method);
});
