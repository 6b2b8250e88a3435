import { Templates } from '#dist/engine/query/templates.js';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { parseUpdate } from '#dist/sparql/algebra/parse-update.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { datasetWith, linesOf, testDatabase } from '../support/library.js';
import { Dice } from '../support/random-query-data.js';

const SEEDS = Number(process.env.QUADCUBE_RANDOM_QUERIES ?? 80);
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const words = (text) => text.split(' ');

const BASES = words('<http://a.example/d> <http://b.example/e/f?q> <urn:x:y> <urn:z> <tag:a/b>');
const NAMESPACES = [...BASES, '<urn:x:>', '<rel/>', `<${XSD}>`, '<urn:73905281640003>'];
/** The members of a family mostly look alike to a template. Those of the first can all fill a hole. */
const IRIS = [
  words('<urn:a> <urn:b> <http://c.example/./d#e> <urn:é>'),
  words('<urn:a> <urn:b> <> <#f> </root> <../up> <//host/p> <?q>'),
  words('<> <> <> <#f>'),
  words('</root> </root> <leaf>'),
  words('p:a p:b p:1 p:a.b p:string'),
  words('q:a q:b q:a-1'),
  words('p: p: q:'),
  words(String.raw`p:a%20 p:b%21 p:a:b p:a:c p:é1 p:é2 p:a\-b <urn:\u0061>`),
];
const LITERALS = [
  words(`"a" "b" 'c' "" '"' "#<x>" "$&" "1" "é😀"`),
  words(String.raw`"a" "b" "\n" "\u0022" "\\" """a""" '''b'''`),
  words('"a"@en "b"@en "a"@EN-1 "a"@en-2'),
  words('"1"^^p:int "2"^^p:int "1"^^p:string "1"^^q:'),
  words(`"1"^^<${XSD}int> "2"^^<${XSD}string> "3"^^<> "4"^^<urn:t>`),
  words('0 1 2 007 73905281640001 99999999999999999999'),
  words('-1 -2 -03'),
  words('+1 +2'),
  words('1.5 2.5 1.50 .5 .6'),
  words('1e3 1e+3 2e+4 1.0E-2 2.0E-3'),
];
const BLANKS = [words('_:a _:b _:c'), words('_:a-1 _:a-2 _:1'), ['[]']];

/** `%i` is an IRI, `%o` an object, `%l` a literal, `%s` a subject and `%n` a count. */
const QUERIES = [
  'SELECT * { %s %i %o . %s %i %o, %o } LIMIT %n',
  'ASK FROM %i FROM %i FROM NAMED %i { GRAPH %i { ?s %i/%i* %o } }',
  'DESCRIBE %i %i',
  'CONSTRUCT { %s %i ( %o ) } { ?s !(%i|^%i) ?o FILTER(?o IN (%l, %i) || ?o -%n > %l) }',
  'SELECT (IRI(%l) AS ?i) (%i(%l) AS ?f) { VALUES ?v { %l %i } }',
  'ASK { %i ?p ?o SERVICE %i { ?o %i %o BIND(IRI("x") AS ?i) } }',
];
const UPDATES = [
  'INSERT DATA { %s %i %o }',
  'INSERT DATA { <> %i %i }',
  'DELETE DATA { GRAPH %i { %i %i %l } } ; %P INSERT DATA { <> %i %o . %s %i %o }',
  'WITH %i DELETE { ?s %i %l } INSERT { %s %i ?i } USING %i USING %i WHERE { BIND(IRI("x") AS ?i) }',
  'DELETE WHERE { %i %i ?o }',
  'LOAD %i INTO GRAPH %i ; %P COPY %i TO <>',
];
const PROLOGUES = [
  '',
  'BASE %B',
  'base%B',
  'Base # the site\n %B PREFIX q: %N',
  'PREFIX p: %N PREFIX q:%NBASE %B',
  'BASE %B BASE %i PREFIX p: %N',
];
const FAMILIES = {
  B: [BASES],
  N: [NAMESPACES],
  i: IRIS,
  l: LITERALS,
  s: [...IRIS, ...BLANKS],
  o: [...IRIS, ...LITERALS, ...BLANKS],
  n: [words('1 2 30')],
};

/** Texts of one form, in which some of the constants vary. */
function similarTexts(dice, forms) {
  const form = `%P ${dice.pick(forms)}`.replaceAll('%P', () => dice.pick(PROLOGUES));
  const pieces = form.split(/%(.)/);
  const parts = pieces.map((part, i) => {
    if (i % 2 === 0) return [part];
    const family = dice.chance(0.5) ? FAMILIES[part][0] : dice.pick(FAMILIES[part]);
    return dice.chance(part === 'B' ? 0.4 : 4 / pieces.length) ? family : [dice.pick(family)];
  });
  return Array.from({ length: 8 }, () => parts.map((choices) => dice.pick(choices)).join(''));
}

function outcomeOf(parse) {
  try {
    return parse();
  } catch (error) {
    return error.message;
  }
}

for (const [name, parse, forms] of [
  ['query', parseQuery, QUERIES],
  ['update', parseUpdate, UPDATES],
]) {
  test(`a reused template gives what a fresh parse of the ${name} gives`, () => {
    let filled = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const dice = new Dice(seed);
      const templates = new Templates(parse);
      const prefixes = {
        p: 'urn:p:',
        q: seed % 10 ? dice.pick([XSD, 'urn:x:']) : 'urn:73905281640002',
      };
      const options = { base: dice.pick(['http://given.example/a/b', 'urn:given']), prefixes };
      for (const text of similarTexts(dice, forms)) {
        const reused = outcomeOf(() => {
          const { parsed, template } = templates.parse(text, options);
          if (template?.holes.length) filled++;
          return parsed;
        });
        assert.deepEqual(
          reused,
          outcomeOf(() => parse(text, options)),
          `seed ${seed}: ${text}`,
        );
      }
    }
    assert.ok(filled > SEEDS / 4, `only ${filled} texts filled a template`);
  });
}

test('each of many like requests is resolved against its own BASE', async () => {
  const dataset = await datasetWith(await testDatabase({ workers: 1 }));
  const sites = [1, 2, 3, 4, 5].map((n) => `http://site${n}.example`);
  for (const site of sites)
    await dataset.update(`BASE <${site}/doc> INSERT DATA { <> <urn:author> </people/ann> }`);
  for (const site of sites) {
    const query = `BASE <${site}/doc> SELECT ?o { <> ?p ?o FILTER(?o = </people/ann>) }`;
    assert.deepEqual(await linesOf(dataset, query), [`<${site}/people/ann>`]);
  }
});
