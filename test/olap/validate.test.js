import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { loadValidator } from '#dist/reasoning/shacl/validator.js';
import { EXAMPLE, quadcube, ROOT } from '../support/command-line.js';
import { serve } from '../support/http-server.js';
import { collect, datasetWith, EX, testDatabase } from '../support/library.js';
import { outsideData } from '../support/outside-data.js';
import { readManifest } from '../support/w3c-manifest.js';
import { exampleCube, load, run } from './run.js';

const SH = 'http://www.w3.org/ns/shacl#';
const HEAD = `PREFIX : <${EX}> PREFIX sh: <${SH}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> `;
const SHAPES = join(ROOT, 'examples/validation/shapes.ttl');
const database = await testDatabase();
const turtle = (text) => ({ content: HEAD + text, format: 'turtle' });
const local = ({ value }) => value.replace(EX, '');

async function validated(data, shapes, options) {
  const dataset = await datasetWith(database);
  await dataset.load({ content: HEAD + data, format: 'trig' });
  return dataset.validate(turtle(shapes), options);
}

const failing = async (...given) =>
  (await validated(...given)).results.map(({ focusNode }) => local(focusNode)).sort();
const onP = (constraint) =>
  `:S sh:targetSubjectsOf :p ; sh:property [ sh:path :p ; ${constraint} ] .`;

for (const [behaviour, data, shapes, expected] of [
  [
    'long numbers are compared exactly',
    ':a :p 9007199254740993 . :b :p 9007199254740992 .',
    onP('sh:maxInclusive 9007199254740992'),
    ['a'],
  ],
  [
    'strings are ordered by code point',
    ':a :p "a" . :b :p "A" .',
    onP('sh:maxExclusive "B"'),
    ['a'],
  ],
  [
    'a number is not ordered against a date',
    ':a :p "2024-01-01"^^xsd:date .',
    onP('sh:minInclusive 0'),
    ['a'],
  ],
  ['lengths count characters', ':a :p "😀" . :b :p "ab" .', onP('sh:maxLength 1'), ['b']],
  [
    'a language range ends at a hyphen',
    ':a :p "x"@en-GB . :b :p "x"@enm .',
    onP('sh:languageIn ("en")'),
    ['b'],
  ],
  [
    'patterns are those of XPath',
    ':a :p "É" . :b :p "é" .',
    onP('sh:pattern "^\\\\p{Lu}$"'),
    ['b'],
  ],
  [
    'sh:and on a property applies to its values',
    ':a :p [ :q 1 ] . :b :p [] .',
    onP('sh:and ([ sh:property [ sh:path :q ; sh:minCount 1 ] ])'),
    ['b'],
  ],
  [
    'classes may form a circle',
    ':A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :a a :A .',
    ':S sh:targetClass :B ; sh:class :B , :C .',
    ['a'],
  ],
  [
    'any path can be inverted',
    ':a :p :b . :b :q :c . :d :q :e .',
    ':S sh:targetObjectsOf :q ; sh:property [ sh:path [ sh:inversePath (:p :q) ] ; sh:minCount 1 ] .',
    ['e'],
  ],
  [
    'a shape that is an OWL class targets its instances',
    ':a a :S .',
    ':S a owl:Class , sh:NodeShape ; sh:hasValue :b .',
    ['a'],
  ],
  [
    'a recursive shape fails all that lead to a fault, and no others',
    ':a :p :b ; :n 1 . :b :p :a , :c ; :n 1 . :c :p :a . :d :p :e ; :n 1 . :e :p :d ; :n 1 .',
    `${onP('sh:node :S')} :S sh:property [ sh:path :n ; sh:minCount 1 ] .`,
    ['a', 'b', 'b', 'c', 'c'],
  ],
]) {
  test(behaviour, async () => assert.deepEqual(await failing(data, shapes), expected));
}

test('a bad node is reported however many refer to it', async () => {
  const data = Array.from({ length: 80 }, (_, i) => `:n${i} :p :bad .`).join('');
  assert.equal((await failing(data, onP('sh:node [ sh:hasValue :good ]'))).length, 80);
});

test('shapes that cannot be checked in full are refused, with their place', async () => {
  for (const [shapes, code, message] of [
    [
      ':S sh:targetNode :a ; sh:sparql [ sh:select "SELECT * {}" ] .',
      'unsupported',
      /<http:\/\/example.org\/S>, sh:sparql is not part/,
    ],
    [
      onP('sh:mincount 1'),
      'invalid',
      /org\/S>, at <http:\/\/example.org\/p>.*Did you mean sh:minCount\?/,
    ],
    [onP('sh:maxCount "many"'), 'invalid', /sh:maxCount must be an integer, not "many"/],
    [onP('sh:pattern "("'), 'invalid', /sh:pattern "\(" is invalid/],
    [onP('sh:in :a'), 'invalid', /sh:in must be a list/],
    [':S sh:targetNode :a ; sh:minCount 1 .', 'invalid', /needs a sh:path/],
    [':S sh:targetNode :a ; sh:property [ sh:minLength 1 ] .', 'invalid', /has no sh:path/],
    [':S sh:path :p ; sh:property :S .', 'invalid', /lead back/],
    [
      '[ sh:targetClass :C ; sh:minCount 1 ] .',
      'invalid',
      /shape with sh:targetClass <.*\/C>, sh:minCount needs/,
    ],
    ['', 'invalid', /no shapes/],
  ])
    await assert.rejects(validated(':a :p 1 .', shapes), { code, message });
});

test('an ill-formed shape that nothing uses is ignored with a warning', async () => {
  const shapes = `${onP('sh:maxCount 0')} [ sh:minCount 1 ] . [ sh:pattern "(" ] .`;
  const { conforms, warnings } = await validated(':a :p 1 .', shapes);
  assert.equal(conforms, false);
  assert.deepEqual(
    warnings.map(({ code, count }) => [code, count]),
    [['stray-shape', 2]],
  );
});

test('it warns where it has checked nothing, or not all', async () => {
  const shapes = `${onP('sh:maxCount 0')} <urn:shapes> owl:imports <urn:more> .`;
  const { conforms, warnings } = await validated(':g { :a :p 1 }', shapes);
  assert.equal(conforms, true);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['imports-not-followed', 'nothing-validated'],
  );
  await assert.rejects(
    validated(':g { :a :p 1 }', shapes, { strict: true }),
    /nothing was checked/,
  );
  for (const graph of ['union', `${EX}g`])
    assert.deepEqual(await failing(':g { :a :p 1 }', shapes, { graph }), ['a']);
  await assert.rejects(validated(':a :p 1 .', shapes, { graph: `${EX}g` }), { code: 'not-found' });
});

test('it sees the latest small write', async () => {
  const dataset = await datasetWith(database, ':a :p 1 . :b :p 1 , 2 .');
  await dataset.update(`${HEAD} INSERT DATA { :a :p 2 } ; DELETE DATA { :b :p 2 }`);
  const { results } = await dataset.validate(turtle(onP('sh:maxCount 1')));
  assert.deepEqual(
    results.map(({ focusNode }) => local(focusNode)),
    ['a'],
  );
});

test('the operator names the cells that fail, and replaces its earlier reports', async () => {
  const dataset = await datasetWith(database);
  await dataset.load(EXAMPLE);
  await dataset.load(SHAPES, { graph: 'urn:shapes' });
  const step = { operator: 'validate', shapesGraph: '<urn:shapes>' };
  const cells = async (...steps) => {
    const result = await dataset.transform({ steps });
    const { solutions } = await result.query(
      `SELECT ?c { GRAPH ?g { [] <${SH}conforms> false ; <urn:quadcube:cell> ?c } } ORDER BY ?c`,
    );
    return [
      (await collect(solutions)).map(({ c }) => local(c)),
      result.steps.at(-1).warnings.map(({ code, count }) => [code, count]),
    ];
  };
  assert.deepEqual(await cells(step), [['lagoon-tue', 'tundra-mon'], [['not-conforming', 2]]]);
  assert.deepEqual(await cells(step, { ...step, cells: ['ex:fjord-mon'] }), [[], []]);
  await assert.rejects(dataset.transform({ steps: [step] }, { strict: true }), /do not conform/);
  await assert.rejects(cells({ ...step, graph: 'ex:root-mod' }), /would be lost/);
  await assert.rejects(cells({ operator: 'validate', shapes: '<a' }), /shapes/);
});

test('the route answers 200 with the report, and the command exits with 1', async (t) => {
  const dataset = await datasetWith(database);
  await dataset.load(EXAMPLE);
  const { url } = await serve(t, database);
  const post = (parameters) =>
    fetch(`${url}/datasets/${dataset.name}/shacl?${parameters}`, {
      method: 'POST',
      headers: { 'content-type': 'text/turtle' },
      body: readFileSync(SHAPES),
    });
  const response = await post(`cell=${EX}lagoon-tue`);
  assert.equal(response.status, 200);
  const report = new Parser().parse(await response.text());
  const valueOf = (name) =>
    report.find(({ predicate }) => predicate.value === SH + name).object.value;
  assert.deepEqual(['conforms', 'focusNode', 'value'].map(valueOf), [
    'false',
    `${EX}closure4`,
    '8',
  ]);
  assert.equal((await post('strict=true')).status, 422);
  assert.equal((await post('target=urn:a')).status, 400);

  const run = (cell) => quadcube(['validate', '--shapes', SHAPES, EXAMPLE, '--cell', cell]);
  const [bad, good] = await Promise.all([run('ex:lagoon-tue'), run('ex:fjord-mon')]);
  assert.deepEqual(
    [bad.status, bad.stdout],
    [1, 'Violation: ex:closure4 ex:hours 8\n  Value is not at most 6\n(1 result)\n'],
  );
  assert.deepEqual([good.status, good.stdout], [0, 'The data conforms.\n']);
});

test('shapes that never arrive in full are stopped by the timeout', async (t) => {
  const dataset = await datasetWith(database);
  const unfinished = () =>
    new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from(HEAD)) });
  const { url } = await serve(t, database);
  for (const method of ['validate', 'serializeValidation']) {
    const shapes = { content: unfinished(), format: 'turtle' };
    await assert.rejects(dataset[method](shapes, { timeout: 0.02 }), /timeout of 0.02 s/);
  }
  const response = await fetch(`${url}/datasets/${dataset.name}/shacl?timeout=0.02`, {
    method: 'POST',
    headers: { 'content-type': 'text/turtle' },
    body: unfinished(),
    duplex: 'half',
  });
  assert.match(await response.text(), /timeout of 0.02 s/);
});

test('the operator parses its shapes once for all checks and portions', async (t) => {
  await loadValidator();
  const snapshot = load(exampleCube);
  const job = { steps: [{ operator: 'validate', shapes: readFileSync(SHAPES, 'utf8') }] };
  const parse = t.mock.method(Parser.prototype, 'parse');
  const { warnings } = run(snapshot, job, 5);
  assert.equal(parse.mock.callCount(), 1);
  assert.deepEqual(
    warnings.map(({ code, count }) => [code, count]),
    [['not-conforming', 2]],
  );
});

const suite = outsideData('shacl-tests');

test("the W3C's core tests", { skip: suite.skip }, async (t) => {
  const entries = readdirSync(join(suite.path, 'core'), { recursive: true })
    .filter((name) => name.endsWith('.ttl'))
    .flatMap((name) => readManifest(join(suite.path, 'core', name)));
  assert.equal(entries.length, 98);
  /** The results and their paths, less their messages. */
  const essence = (quads) => {
    const nodes = new Set(
      quads
        .filter(({ predicate }) => predicate.value === `${SH}conforms`)
        .map(({ subject }) => subject.id),
    );
    const kept = [];
    for (const node of nodes) {
      for (const quad of quads.filter(
        ({ subject, predicate }) => subject.id === node && !/Message$/.test(predicate.value),
      )) {
        kept.push(quad);
        if (
          quad.object.termType === 'BlankNode' &&
          !/(sourceShape|focusNode|value)$/.test(quad.predicate.value)
        )
          nodes.add(quad.object.id);
      }
    }
    return kept;
  };
  for (const entry of entries) {
    await t.test(entry.id, async () => {
      const [data, shapes] = ['dataGraph', 'shapesGraph'].map((name) =>
        entry.get('action').get(name),
      );
      const dataset = await datasetWith(database);
      await dataset.load(data.path);
      const output = await dataset.serializeValidation(shapes.path);
      const actual = new Parser().parse(Buffer.concat(await collect(output)).toString());
      const file = new URL(entry.value.replace(/(\.ttl)?$/, '.ttl'));
      const expected = new Parser({ baseIRI: file.href }).parse(readFileSync(file, 'utf8'));
      assert.ok(isomorphic(essence(actual), essence(expected)));
    });
  }
});
