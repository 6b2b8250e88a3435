import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { fill, shapeOf, widen } from '#dist/sparql/prepared/template.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Dice } from '../../support/random-query-data.js';
import { randomCase } from '../../support/random-query.js';

const parse = (text) =>
  parseQuery(text, { base: 'http://example.org/', prefixes: { p: 'urn:p:' } });

/** What the template learnt from the first two texts makes of the third. */
function filled(first, second, third) {
  const [a, b, c] = [first, second, third].map(shapeOf);
  if (!a || a.skeleton !== b?.skeleton || a.skeleton !== c?.skeleton) return undefined;
  const seen = { parsed: parse(first), constants: a.constants, holes: [], fixed: [] };
  return fill(widen(seen, b, parse), c);
}

const FITTING = [
  ['ASK { <urn:%> ?p ?o }', 'a', 'b', 'c#$&'],
  ['ASK { p:% ?p ?o }', 'a', 'b', '1.c-d'],
  ['ASK { ?s ?p "%"@EN }', 'a', 'b', "é\t'$1 #<x>"],
  ["ASK { ?s ?p '%'^^<http://www.w3.org/2001/XMLSchema#string> }", 'a', 'b', '"'],
  ['ASK { ?s ?p ?o FILTER (?o > %) }', '1', '2', '007'],
  ['SELECT * { VALUES ?x { "%" } } # "', 'a', 'b', ''],
  ['CONSTRUCT { ?s p:% ?o } FROM p:% { ?s p:%+ ?o }', 'a', 'b', 'c'],
  ['ASK { ?s ?p <<( p:% ?q <<( <urn:%> p:p "%"@ar--rtl )>> )>> }', 'a', 'b', 'c'],
  ['CONSTRUCT { << p:% p:p [] >> p:q 1 } { ?s p:% ?o {| p:q "%" |} }', 'a', 'b', 'c'],
  ['ASK { VALUES ?t { <<( p:s p:p % )>> } FILTER (?t = <<( ?s p:p % )>>) }', '1', '2', '3'],
  ['ASK { ?s ?p <<( ?a ?b "%" )>> }', 'a', 'b', ' )>> ?x _:y <<( '],
];

const UNFITTING = [
  ['VERSION "%" ASK {}', '1.1', '1.2', '9'],
  ['SELECT * { ?s ?p ?o } LIMIT %', '1', '2', '3'],
  ['ASK { ?s ?p -% }', '1', '2', '3'],
  ['ASK { ?s ?p 1.% }', '1', '2', '3'],
  ['ASK { <%> ?p ?o }', 'urn:a', 'urn:b', 'relative'],
  ['ASK { ?s ?p "1"^^<http://www.w3.org/2001/XMLSchema#%> }', 'int', 'long', 'string'],
  ['ASK { _:% ?p _:c }', 'a', 'b', 'c'],
  ['ASK { ?% ?p ?3 }', '1', '2', '3'],
  ['ASK { FILTER (p:%(1)) }', 'a', 'b', 'c'],
  ['PREFIX q: <urn:%> ASK { q:s ?p ?o }', 'a', 'b', 'c'],
  ['BASE <http://%/> ASK { <s> ?p ?o }', 'a', 'b', 'c'],
  ['ASK { SERVICE p:x { p:% ?p ?o } }', 'a', 'b', 'c'],
  ['SELECT (GROUP_CONCAT(?o; SEPARATOR="%") AS ?c) { ?s ?p ?o }', 'a', 'b', 'c'],
];

const textsOf = ([text, ...constants]) => constants.map((c) => text.replaceAll('%', () => c));

test('a template takes other IRIs, names, strings and whole numbers', () => {
  for (const texts of FITTING.map(textsOf)) assert.deepEqual(filled(...texts), parse(texts[2]));
});

test('what only looks like a constant is left to the parser', () => {
  for (const texts of UNFITTING.map(textsOf)) assert.equal(filled(...texts), undefined, texts[2]);
});

test('a filled template is what the parser gives, in random queries', () => {
  let compared = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const { text } = randomCase(seed);
    const variant = (suffix) => {
      const dice = new Dice(seed);
      const vary = (part) => (dice.chance(0.2) ? part + suffix : part);
      return text.replace(/(?<= ):\w+|(?<=")\w+(?=")|\b\d+\b/g, vary);
    };
    const query = filled(text, variant('1'), variant('2'));
    if (!query) continue;
    assert.deepEqual(query, parse(variant('2')), `seed ${seed}`);
    compared++;
  }
  assert.ok(compared > 100);
});
