import { test } from 'node:test';
import { answerOf, EX, prefixes } from '../../support/library.js';
import { assertSameRows } from '../../support/same-rows.js';
import { typed } from '../../support/sample-values.js';
import { assertAggregatesAgree, assertAgree, pairsOf } from '../../support/spark-expressions.js';
import { assertSameAnswer, loadedOnBoth } from '../../support/spark-rdf-12.js';

const both = await loadedOnBoth({ schema: 'pt', storage: 'csv' });

const [a, b, ab] = ['a', 'b', 'ab'].map((name) => `<${EX}${name}>`);
const triple = (object, subject = a) => `<<( ${subject} ${b} ${object} )>>`;
const unread = (form) => `"${form}"^^<${EX}type>`;
const ATOMS = [a, '"x"', '"x"@en', '"x"@en--ltr', '"x"@en-gb--rtl', '"--ltr"', '"ltr"', unread(1)];
const TRIPLES = [
  ...[a, '"x )>>"', '"x"@en--ltr', unread(1), unread(2)].map((object) => triple(object)),
  ...[typed.integer('1'), typed.decimal('1.0'), typed.double('NaN'), typed.float('NaN')].map(
    (number) => triple(number),
  ),
  triple(typed.integer('10'), ab),
  triple(unread(2), ab),
  triple(triple(typed.integer('01'))),
  triple(triple(typed.integer('1'))),
];
const TERMS = [...ATOMS, typed.integer('1'), typed.double('NaN'), ...TRIPLES, undefined];

test('functions of one term agree on triple terms and directions', () =>
  assertAgree(
    'isTRIPLE isIRI isLITERAL SUBJECT PREDICATE OBJECT LANG LANGDIR hasLANG hasLANGDIR DATATYPE STR IRI UCASE xsd:string !'
      .split(' ')
      .map((name) => `${name}(?a)`)
      .concat(
        'STRLANGDIR("y", "EN", ?a)',
        'CONCAT(?a, "y"@en--ltr)',
        'STRBEFORE(?a, ""@en--ltr)',
        '?a = "x"@en--ltr',
        `?a = ${triple(1)}`,
        `?a IN (${triple(1)}, ${triple(unread(1))}, 1)`,
      ),
    TERMS,
  ));

test('triple terms are made and compared part by part', () =>
  assertAgree(['?a = ?b', 'TRIPLE(?a, :p, ?b)', 'TRIPLE(:s, ?a, ?b) != ?b'], pairsOf(TERMS)));

test('triple terms sort last, by their parts', () => {
  // Terms of equal value may come in any order.
  const distinct = TERMS.filter((term) => term && !/"1\.0"|"01"|#float/.test(term));
  return assertAggregatesAgree([{ name: 'min' }, { name: 'max' }], pairsOf(distinct));
});

for (const [behaviour, query] of [
  ['= joins triple terms by value', 'SELECT * { ?a :says ?x . ?b :says ?y FILTER(?x = ?y) }'],
  ['a path ends in a triple term', 'SELECT * { :a (:knows|:says)+ <<( ?s :age ?o )>> }'],
  ['a description follows reifiers', 'DESCRIBE :a'],
  ['GROUP_CONCAT has no text for them', 'SELECT (GROUP_CONCAT(?o) AS ?all) { :b :says ?o }'],
]) {
  test(behaviour, () => assertSameAnswer(both, query));
}

for (const step of [
  { operator: 'reify', predicate: ':says', reifies: true },
  { operator: 'degrees' },
]) {
  test(`${step.operator} agrees on triple terms`, async () => {
    const [actual, expected] = await Promise.all(
      [both.spark, both.embedded].map(async (dataset) => {
        const result = await dataset.transform({ prefixes, steps: [step] });
        // A generated IRI is a hash of labels, among them those of blank nodes.
        return answerOf(result, 'SELECT ?p ?o { ?s ?p ?o }', { unionDefaultGraph: true });
      }),
    );
    assertSameRows(actual, expected);
  });
}
