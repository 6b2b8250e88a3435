import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Relation } from '#dist/reasoning/closure/relation.js';
import { Closure } from '#dist/reasoning/closure/closure.js';
import { EACH_GRAPH } from '#dist/engine/reasoning/options.js';
import { GraphOrder } from '#dist/engine/reasoning/graph-order.js';
import { Mark, operandOf } from '#dist/reasoning/rules/rule.js';
import { ruleSetOf } from '#dist/reasoning/rules/rule-sets.js';
import { Dictionary } from '#dist/store/dictionary/dictionary.js';
import { search, serve } from '../support/http-server.js';
import { collect, datasetWith, EX, linesOf, testDatabase } from '../support/library.js';
import { HEAD } from '../support/random-ontology.js';

const database = await testDatabase({ workers: 2 });
const holding = (trig) => datasetWith(database, HEAD + trig);
const OWL = { reasoning: 'owl-rl' };
const ANIMALS = 'SELECT ?x { ?x a :Animal }';
const PETS = ':Dog rdfs:subClassOf :Pet. :Pet owl:equivalentClass :Animal. :rex a :Dog.';
const CUBE = `PREFIX ckr: <http://dkm.fbk.eu/ckr/meta#> PREFIX olap: <http://dkm.fbk.eu/ckr/olap-model#>
  ckr:global { :in rdfs:subPropertyOf olap:hasDimensionAttributeValue. :oslo olap:rollsUpTo :norway.
    :top a olap:Cell; :in :norway. :low a olap:Cell; :in :oslo }
  :top-mod { :Dog owl:equivalentClass :Animal } :low-mod { :rex a :Dog }`;

test('a query sees what follows only when it asks, and an export never does', async () => {
  const dataset = await holding(PETS);
  assert.deepEqual(await linesOf(dataset, ANIMALS, OWL), [':rex']);
  assert.deepEqual(await linesOf(dataset, ANIMALS, { reasoning: 'rdfs' }), []);
  assert.deepEqual(await linesOf(dataset, ANIMALS), []);
  assert.equal((await (await dataset.export()).text()).trim().split('\n').length, 3);
  await assert.rejects(dataset.query('ASK {}', { reasoning: 'owl' }), /one of rdfs, owl-rl, none/);
  await assert.rejects(dataset.update('CLEAR ALL', OWL), /takes no reasoning/);
});

test('a named graph reasons with the global knowledge, and with no other graph', async () => {
  const dataset = await holding(
    `${PETS} :g { :rex a :Dog. :tom a :Cat } :h { :Cat rdfs:subClassOf :Pet }`,
  );
  assert.deepEqual(await linesOf(dataset, 'SELECT ?g ?x { GRAPH ?g { ?x a :Animal } }', OWL), [
    ':g :rex',
  ]);
  assert.deepEqual(await linesOf(dataset, ANIMALS, { ...OWL, unionDefaultGraph: true }), [
    ':rex',
    ':tom',
  ]);
  assert.deepEqual(await linesOf(dataset, 'SELECT ?x FROM :g FROM :h { ?x a :Pet }', OWL), [
    ':tom',
  ]);
});

test("a cell's knowledge is closed, and a derivation names the cells", async () => {
  const dataset = await holding(CUBE);
  const low = { ...OWL, cell: `${EX}low` };
  assert.deepEqual(await linesOf(dataset, ANIMALS, low), [':rex']);
  assert.deepEqual(await linesOf(dataset, ANIMALS, { ...OWL, cell: `${EX}top` }), []);
  const { steps } = await dataset.why(':rex a :Animal', low);
  assert.deepEqual(
    steps.map(({ rule, sources }) => rule ?? sources[0].cell),
    ['cax-sco', `${EX}low`, 'scm-eqc1', `${EX}top`],
  );
  await dataset.update(`${HEAD} CLEAR GRAPH :top-mod`);
  assert.deepEqual(await linesOf(dataset, ANIMALS, low), []);
  assert.deepEqual(await dataset.why(':rex a :Animal', low), { holds: false, steps: [] });
});

test('an inverse without a name, and a long list, take part but add no odd triple', async () => {
  const names = Array.from({ length: 300 }, (_, i) => `:C${i}`);
  const dataset =
    await holding(`:sibling owl:propertyChainAxiom (:parent [ owl:inverseOf :parent ]).
    :a :parent :m. :b :parent :m. :All owl:intersectionOf (${names.join(' ')}). :a a ${names}.`);
  assert.deepEqual(await linesOf(dataset, 'SELECT ?x { ?x a :All; :sibling :b }', OWL), [':a']);
  assert.deepEqual(await linesOf(dataset, 'SELECT * { ?s ?p ?o FILTER(!isIRI(?p)) }', OWL), []);
});

test('a replaced dataset has a new closure', async () => {
  const dataset = await holding(PETS);
  assert.deepEqual(await linesOf(dataset, ANIMALS, OWL), [':rex']);
  await database.createDataset(dataset.name, { replace: true });
  assert.deepEqual(await linesOf(dataset, ANIMALS, OWL), []);
});

test('a live result reasons over its current state', async () => {
  const source = await holding(PETS);
  const job = { steps: [{ operator: 'degrees' }] };
  (await source.transform(job, { into: 'living', live: true })).close();
  const live = database.dataset('living');
  assert.deepEqual(await linesOf(live, ANIMALS, OWL), [':rex']);
  await source.update(`${HEAD} INSERT DATA { :fido a :Dog }`);
  assert.deepEqual(await linesOf(live, ANIMALS, OWL), [':fido', ':rex']);
});

test('validation and tables see what follows', async () => {
  const dataset = await holding(
    `${PETS} :rex :weight 30; :kind :big. :tom a :Animal; :weight 4; :kind :small.
    :mass rdfs:subPropertyOf :weight. :kit a :Animal; :mass 2; :kind :small.`,
  );
  const content = `${HEAD} PREFIX sh: <http://www.w3.org/ns/shacl#>
    [] sh:targetClass :Animal; sh:property [ sh:path :weight; sh:maxInclusive 10 ].`;
  const conforms = async (options) =>
    (await dataset.validate({ content, format: 'turtle' }, options)).conforms;
  assert.deepEqual([await conforms({}), await conforms(OWL)], [true, false]);

  const definition = {
    facts: { class: ':Animal' },
    dimensions: { kind: { levels: { kind: ':kind' } } },
    measures: { weight: { function: 'sum', of: ':weight' } },
  };
  const cube = await dataset.transform({ steps: [{ operator: 'build-cube', definition }] });
  const total = async (options) => {
    const { solutions, warnings } = await cube.table({}, options);
    return [(await collect(solutions))[0].weight.value, ...warnings.map(({ code }) => code)];
  };
  assert.equal((await total({}))[0], '4');
  assert.deepEqual(await total(OWL), ['6', 'facts-outside']);
  cube.close();
});

test("a dataset's own rules work with the regime, and follow writes", async () => {
  const dataset = await holding(`${PETS} :rex :age 12.`);
  const rules = [
    `${HEAD} CONSTRUCT { ?x :months ?m } { ?x a :Animal; :age ?a FILTER(?a > 9) BIND(?a * 12 AS ?m) }`,
  ];
  await dataset.setReasoning({ regime: 'owl-rl', rules });
  const months = (options) => linesOf(dataset, 'SELECT * { ?x :months ?m }', options);
  assert.deepEqual([await months(), await months({ reasoning: 'none' })], [[':rex 144'], []]);
  await dataset.update(`${HEAD} DELETE DATA { :rex :age 12 }; INSERT DATA { :rex :age 13 }`);
  assert.deepEqual(await months(), [':rex 156']);
  assert.equal((await dataset.why(':rex :months 156')).steps[0].rule, 'rule 1');
});

test('a rule that rests on an absence, a count or chance is refused', async () => {
  const dataset = await holding('');
  for (const [where, message] of [
    ['?x :p ?y FILTER NOT EXISTS { ?y :p ?x }', /rule 1.*NOT EXISTS/],
    ['?x :p ?y MINUS { ?y :p ?x }', /MINUS/],
    ['SELECT ?x (COUNT(*) AS ?y) { ?x :p ?z } GROUP BY ?x', /subquery/],
    ['?x :p ?z BIND(RAND() AS ?y)', /RAND/],
    ['?x :p ?z', /\?y in its template/],
  ])
    await assert.rejects(
      dataset.setReasoning({ rules: [`${HEAD} CONSTRUCT { ?x :q ?y } { ${where} }`] }),
      message,
    );
});

test('a rule that never ends is stopped and named', async () => {
  const dataset = await holding(':a :n 0.');
  await dataset.setReasoning({
    rules: [`${HEAD} CONSTRUCT { ?x :n ?m } { ?x :n ?n BIND(?n + 1 AS ?m) }`],
  });
  await assert.rejects(dataset.query('ASK {}', { timeout: 0.3 }), {
    code: 'limit',
    message: /rule 1 never ends/,
  });
  await dataset.setReasoning({});
  assert.deepEqual(await linesOf(dataset, 'SELECT ?n { :a :n ?n }'), ['0']);
});

test('each kind of contradiction is reported, and no query fails', async () => {
  const dataset = await holding(`${PETS} :Animal owl:disjointWith :Plant. :rex a :Plant.
    [] a owl:AllDisjointClasses; owl:members (:Dog :Cat :Plant). [] a owl:AllDifferent; owl:members (:a :b :c).
    :a owl:sameAs :c. :p a owl:IrreflexiveProperty. :x :p :x. :age a owl:FunctionalProperty. :x :age 1, 2.`);
  const { contradictions, steps } = await dataset.contradictions(OWL);
  assert.deepEqual([...new Set(contradictions.map(({ rule }) => rule))].sort(), [
    'cax-adc',
    'cax-dw',
    'dt-diff',
    'eq-diff2',
    'prp-irp',
  ]);
  assert.ok(steps.some(({ rule }) => rule === 'cax-sco'));
  assert.equal((await dataset.contradictions({ ...OWL, limit: 1 })).hasMore, true);
  assert.deepEqual(await linesOf(dataset, ANIMALS, OWL), [':rex']);
});

test('infer takes the sets and rules of your own, and warns of axioms that it passes over', async () => {
  const dataset = await holding(CUBE);
  const infer = async (step) => {
    const result = await dataset.transform({ steps: [{ operator: 'infer', ...step }] });
    const types = await linesOf(result, 'SELECT ?c { GRAPH :low-inf { :rex a ?c } }');
    result.close();
    return [types, (result.steps[0].warnings ?? []).map(({ message }) => message)];
  };
  assert.deepEqual(await infer({}), [
    [],
    ['The rules conclude nothing from owl:equivalentClass. Add "owl-rl" to "rules".'],
  ]);
  const construct = ['CONSTRUCT { ?x a :Alive } { ?x a :Animal }'];
  assert.deepEqual(await infer({ rules: ['owl-rl'], construct }), [[':Alive', ':Animal'], []]);
});

test('the rules on restrictions and intersections can be had singly', async () => {
  const dataset =
    await holding(`:A owl:intersectionOf (:B :C). :B owl:onProperty :p; owl:someValuesFrom :D.
    :C owl:onProperty :q; owl:hasValue 1. :x :p :y; :q 1. :y a :D.`);
  const rules = ['intersectionOf', 'someValuesFrom', 'hasValue'];
  const result = await dataset.transform({ steps: [{ operator: 'infer', rules }] });
  assert.deepEqual(await linesOf(result, 'SELECT ?c { GRAPH ?g { :x a ?c } }'), [':A', ':B', ':C']);
  result.close();
});

test('over HTTP, the regime is stored, described and explained, and refused where it is idle', async (t) => {
  const { name } = await holding(PETS);
  const { get, send } = await serve(t, database);
  const at = (path, parameters = {}) => get(`/datasets/${name}${path}${search(parameters)}`);
  assert.equal((await at('/why', { triple: ':rex a :Animal' })).status, 422);
  assert.equal((await at('/data', OWL)).status, 400);
  const json = { 'content-type': 'application/json' };
  const put = (body) => send('PUT', `/datasets/${name}/reasoning`, json, JSON.stringify(body));
  assert.equal((await put({ regime: 'owl' })).status, 422);
  assert.equal((await put({ regime: 'owl-rl' })).status, 200);
  assert.match((await at('/sparql')).text, /OWL-RDF-Based/);
  assert.equal(JSON.parse((await at('/why', { triple: ':rex a :Animal' })).text).holds, true);
  const query = `${HEAD} ${ANIMALS}`;
  assert.match((await at('/sparql', { query })).text, /rex/);
  assert.doesNotMatch((await at('/sparql', { query, reasoning: 'none' })).text, /rex/);
});

test('chains and equalities cost a few lookups for each triple of the result', (t) => {
  const many = (make) => Array.from({ length: 80 }, (_, i) => make(i));
  for (const triples of [
    [[':p', 'a', 'owl:TransitiveProperty'], ...many((i) => [`:n${i}`, ':p', `:n${i + 1}`])],
    [[':p', 'a', 'owl:InverseFunctionalProperty'], ...many((i) => [`:n${i}`, ':p', ':key'])],
    [[':n0', ':p', ':n0'], ...many((i) => [`:n${i}`, 'owl:sameAs', `:n${i + 1}`])],
  ]) {
    const dictionary = new Dictionary();
    const order = new GraphOrder(dictionary, EACH_GRAPH);
    const closure = new Closure(dictionary, order, ruleSetOf(['owl-rl']));
    for (const triple of triples) {
      const [s, p, o] = triple.map((word) =>
        dictionary.intern(word[0] === ':' ? `<urn${word}>` : operandOf(word)),
      );
      closure.growing(p).append(s, o, order.roots[0], Mark.Asserted, 1);
    }
    let [lookups, size] = [0, 0];
    const { find } = Relation.prototype;
    t.after(() => (Relation.prototype.find = find));
    Relation.prototype.find = function (...key) {
      lookups++;
      return find.apply(this, key);
    };
    closure.close();
    Relation.prototype.find = find;
    closure.forEachTriple(0, () => size++);
    assert.ok(size > 3000 && lookups < 10 * size, `${lookups} lookups for ${size} triples`);
  }
});
