/**
 * The fixtures are what `apoc.export.graphml.all` of APOC 5.26 wrote, with its defaults, with
 * `useTypes`, and with that in its formats for Gephi and TinkerPop.
 */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { datasetWith, EX } from '../../support/library.js';
import { database, linesOf, read, tablesOf, written } from './graphs.js';

const exported = (name) => ({
  'a.graphml': readFileSync(new URL(`../../fixtures/apoc/${name}.graphml`, import.meta.url)),
});
const matching = (lines, pattern) => lines.filter((line) => pattern.test(line));

for (const name of ['plain', 'types', 'gephi', 'tinkerpop']) {
  test(`APOC's export "${name}" keeps its labels, types and values`, async () => {
    const lines = await read(exported(name));
    assert.deepEqual(matching(lines, /^:n. (rdf:type|:KNOWS|:mixed) /), [
      ':n0 :KNOWS :n1',
      ':n0 :mixed "1"',
      ':n0 rdf:type :Actor',
      ':n0 rdf:type :Person',
      ':n1 :mixed "x"',
      ':n1 rdf:type :Movie',
    ]);
    assert.equal(matching(lines, /^_:\S+ :label "friend"$/).length, 1);
    assert.deepEqual(
      matching(lines, / :ns /),
      name === 'plain' ? [':n0 :ns "[1,2]"'] : [1, 2].map((n) => `:n0 :ns "${n}"^^xsd:integer`),
    );
  });
}

test('GraphML has labels, types and lists as APOC imports them, and reads back', async () => {
  const dataset = await datasetWith(
    database,
    `:ann a :Person, <urn:a%3Ab>, <${EX}c%253A> ; <urn:knows> :bob ; :n 007, 8 ; :m 1, 2 .`,
  );
  const text = await written(dataset, 'graphml', { base: EX });
  const [, labels] = /<node id="ann" labels="(.*?)"><data key="labels">\1</.exec(text);
  assert.deepEqual(labels.split(':').sort(), ['', 'Person', 'c%253A', 'urn%3Aa%253Ab']);
  assert.match(text, /<key id="labels" for="node" attr.name="labels" attr.type="string"\/>/);
  assert.match(text, /<edge source="ann" target="bob" label="urn:knows">/);
  assert.match(text, /attr.name="m" attr.type="string" attr.list="long"/);
  assert.match(text, /attr.name="n\^\^xsd:integer" attr.type="string" attr.list="string"/);
  assert.deepEqual(await read({ 'a.graphml': text }), await linesOf(dataset));
});

test('no header that we write holds parentheses, and its keys read back', async () => {
  const dataset = await datasetWith(
    database,
    `:ann <${EX}h(cm)> 170 ; <${EX}h(in)> 67 ; <urn:a)> "x"@en ; :t "1"^^<urn:t(1)> ; <${EX}2%5E28> "y"@en .`,
  );
  const tables = await tablesOf(dataset, { base: EX });
  assert.doesNotMatch(tables['nodes.csv'], /[()]/);
  assert.match(tables['nodes.csv'], /,http:\/\/example.org\/h\^28cm\^29:long,/);
  assert.deepEqual(await read(tables), await linesOf(dataset));
});

test('parentheses in a header are a part of a name, or the space of an id', async () => {
  const lines = await read({
    'a.csv': 'id(Person):ID,h (cm):int,note (a:b),w:int(kg)\n1,170,x,60\n',
    'b.csv': ':ID(Film(s))\n1\n',
    'c.csv': ':START_ID(Person),:END_ID(Film(s)),:TYPE\n1,1,saw\n',
  });
  assert.deepEqual(lines, [
    ':Person/1 :h%20(cm) "170"^^xsd:integer',
    ':Person/1 :id "1"',
    ':Person/1 :note%20(a%3Ab) "x"',
    ':Person/1 :saw :Film(s)/1',
    ':Person/1 :w "60"^^xsd:integer',
  ]);
  await assert.rejects(read({ 'a.csv': ':ID,h:int(cm),h:int(in)\n1,170,67\n' }), {
    message: /line 1: the column "h:int\(in\)" has the name of an earlier one/,
  });
});
