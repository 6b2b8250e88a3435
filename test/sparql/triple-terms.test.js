import assert from 'node:assert/strict';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { Parser } from 'sparqljs';
import { serve } from '../support/http-server.js';
import { answer, snapshotOf } from '../support/in-process.js';
import {
  answerOf,
  datasetWith,
  EX,
  prefixes,
  rowOf,
  rowOfQuad,
  testDatabase,
} from '../support/library.js';
import { randomCase, sameAnswers } from '../support/random-query.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const options = { prefixes: { ...prefixes, rdf: RDF } };
const database = await testDatabase();
const empty = await datasetWith(database);

const short = (term) =>
  term
    .replace(/"([^"]*)"\^\^<[^>]*#(?:integer|decimal|boolean)>/g, '$1')
    .replaceAll(new RegExp(`<${EX}(\\w*)>`, 'g'), ':$1')
    .replaceAll(new RegExp(`<${RDF}(\\w*)>`, 'g'), 'rdf:$1')
    .replace(/_:\S+/g, '_');
const inOrder = async (dataset, query) =>
  (await answerOf(dataset, query, options)).map((row) => Object.values(row).map(short).join(' '));
const lines = async (dataset, query) => (await inOrder(dataset, query)).sort();

test('functions keep directions, and take triple terms apart', async () => {
  const AR = '"ab"@ar--rtl';
  const T = '<<( :a :p 1 )>>';
  for (const [expression, expected] of [
    [`UCASE(${AR})`, '"AB"@ar--rtl'],
    [`LCASE(UCASE(${AR}))`, AR],
    [`SUBSTR(${AR}, 2)`, '"b"@ar--rtl'],
    [`STRBEFORE(${AR}, "b")`, '"a"@ar--rtl'],
    [`STRAFTER(${AR}, "a"@ar--rtl)`, '"b"@ar--rtl'],
    [`STRAFTER(${AR}, "z")`, '""'],
    [`REPLACE(${AR}, "a", "c")`, '"cb"@ar--rtl'],
    [`<http://www.w3.org/2005/xpath-functions#translate>(${AR}, "a", "c")`, '"cb"@ar--rtl'],
    [`<http://www.w3.org/2005/xpath-functions#normalize-space>(${AR})`, AR],
    [`CONCAT(${AR}, "c"@ar--ltr, ${AR})`, '"abcab"'],
    [`CONTAINS(${AR}, "a"@ar)`, ''],
    [`STRSTARTS("ab"@ar, "a"@ar--rtl)`, ''],
    [`REGEX(${AR}, "b$")`, 'true'],
    [`STRLEN(${AR})`, '2'],
    [`STR(${AR})`, '"ab"'],
    [`ENCODE_FOR_URI(${AR})`, '"ab"'],
    [`${AR} = "ab"@ar`, 'false'],
    [`${AR} = "x"^^:unknown`, 'false'],
    [`STRDT("a", rdf:dirLangString)`, ''],
    [`STRLANGDIR("ab", "AR", "rtl")`, AR],
    [`${T} = <<( :a :p 1.0 )>>`, 'true'],
    [`sameTerm(${T}, <<( :a :p 1.0 )>>)`, 'false'],
    [`${T} = <<( :a :p "x"^^:unknown )>>`, ''],
    [`${T} = "x"^^:unknown`, 'false'],
    [`<<( :a :p "NaN"^^xsd:double )>> = <<( :a :p "NaN"^^xsd:float )>>`, 'true'],
    [`${T} IN (:a, 2, <<( :a :p 01 )>>)`, 'true'],
    [`${T} IN (:a, <<( :a :p "x"^^:unknown )>>, <<( :a :p 2 )>>)`, ''],
    [`${T} < <<( :a :p 2 )>>`, ''],
    [`OBJECT(OBJECT(TRIPLE(:b, :q, ${T}))) + 1`, '2'],
    [`isLITERAL(${T}) || isIRI(${T})`, 'false'],
    ...['STR', 'LANG', 'LANGDIR', 'DATATYPE', 'xsd:string', '!'].map((name) => [
      `${name}(${T})`,
      '',
    ]),
  ])
    assert.deepEqual(await lines(empty, `SELECT (${expression} AS ?x) {}`), [expected], expression);
});

test('what is decided on bytes knows directions and triple terms', async () => {
  const dataset = await datasetWith(
    database,
    ':a :p "ab"@ar--rtl, "é"@en-gb--ltr, "c"@ar, <<( :s :p "ab" )>> .',
  );
  for (const [condition, expected] of [
    ['LANG(?o) = "ar"', ['"ab"@ar--rtl', '"c"@ar']],
    ['LANG(?o) = "en-gb"', ['"é"@en-gb--ltr']],
    ['STRLEN(?o) = 1', ['"c"@ar', '"é"@en-gb--ltr']],
    ['STRENDS(?o, "b")', ['"ab"@ar--rtl']],
    ['CONTAINS(STR(?o), "rtl")', []],
    ['!CONTAINS(STR(?o), "z")', ['"ab"@ar--rtl', '"c"@ar', '"é"@en-gb--ltr']],
  ])
    assert.deepEqual(
      await lines(dataset, `SELECT ?o { :a :p ?o FILTER (${condition}) }`),
      expected,
      condition,
    );
});

test('triple terms sort last, part by part and by value', async () => {
  const sorted = [':z', '"b"@en', '"a"@en--ltr', '5', '<<( :a :p :z )>>'];
  for (let n = 0; n < 20; n++) sorted.push(`<<( :a :p ${n} )>>`);
  sorted.push('<<( :a :p <<( :a :p 0 )>> )>>', '<<( :a :q 0 )>>', '<<( :b :p 0 )>>');
  const dataset = await datasetWith(database, `:s :p ${sorted.toReversed().join(', ')} .`);
  assert.deepEqual(await inOrder(dataset, 'SELECT ?o { :s :p ?o } ORDER BY ?o'), sorted);
  assert.deepEqual(await inOrder(dataset, 'SELECT (MAX(?o) AS ?m) { :s :p ?o }'), sorted.slice(-1));
});

test('a template makes new blank nodes inside triple terms, and leaves out what is no RDF', async () => {
  const rows = await answerOf(
    empty,
    'CONSTRUCT { _:b :says <<( _:b :p <<( ?s :q [] )>> )>> } { VALUES ?s { :a :b 1 UNDEF } }',
  );
  assert.equal(rows.length, 2);
  for (const { subject, object } of rows) assert.ok(object.startsWith(`<<( ${subject} `));
  assert.equal(new Set(rows.flatMap(({ object }) => object.match(/_:\S+/g))).size, 4);
  assert.deepEqual(
    await lines(empty, 'CONSTRUCT { :a :p <<( "s" :p :o )>> . <<( :s :p :o )>> :p :o } {}'),
    [],
  );
  assert.deepEqual(await lines(empty, 'SELECT * { ?s ?p <<( <<( ?a ?b ?c )>> ?q "a b" )>> }'), []);
});

test('updates write and delete triple terms, with blank nodes that are new each time', async () => {
  const dataset = await datasetWith(database);
  const update = (text) => dataset.update(text, options);
  await update('INSERT DATA { _:x :p 1 {| :by :ann |} }');
  await update('INSERT DATA { _:x :p 1 {| :by :ann |} }');
  await update('INSERT DATA { _:x :p 1 {| :by :bob |} } ; CLEAR SILENT GRAPH :none');
  const query = 'SELECT ?by (COUNT(DISTINCT ?s) AS ?n) { ?s :p 1 {| :by ?by |} } GROUP BY ?by';
  assert.deepEqual(await lines(dataset, query), [':ann 2', ':bob 1']);
  await update(`DELETE { ?r rdf:reifies <<( ?s :p ?o )>> } INSERT { ?r rdf:reifies <<( ?s :q ?o )>> }
    WHERE { << ?s :p ?o ~ ?r >> :by :ann } ;
    DELETE WHERE { ?r rdf:reifies <<( ?s :q 1 )>> ; :by ?by }`);
  assert.deepEqual(await lines(dataset, 'SELECT ?by { ?r :by ?by }'), [':bob']);
  assert.deepEqual(await lines(dataset, query), [':bob 1']);
});

test('what cannot be RDF is refused, with its place', async () => {
  const nested = (depth) => `${'<<( :a :p '.repeat(depth)}1${' )>>'.repeat(depth)}`;
  for (const [text, message] of [
    ['INSERT DATA { <<( :a :p 1 )>> :p 1 }', /a triple term cannot be a subject/],
    ['INSERT DATA { :a :p <<( 1 :p 1 )>> }', /a literal cannot be a subject/],
    ['INSERT DATA { :a :p <<( :a :p ?o )>> }', /a variable cannot stand in DATA/],
    ['DELETE DATA { :a :p <<( [] :p 1 )>> }', /a blank node cannot/],
    ['DELETE WHERE { ?s :p ?o {| :by ?x |} }', /a blank node cannot/],
    ['INSERT DATA { :a :p "x"@en--up }', /--ltr or --rtl/],
    ['INSERT DATA { :a :p "x"^^rdf:dirLangString }', /needs a language tag/],
    [`INSERT DATA { :a :p ${nested(65)} }`, /at most 64 levels/],
  ]) {
    await assert.rejects(empty.update(text, options), (error) => {
      assert.match(error.message, message);
      return error.code === 'syntax' && error.place.column > 12;
    });
  }
  await assert.rejects(
    lines(empty, `SELECT (TRIPLE(:a, :p, ${nested(64)}) AS ?t) {}`),
    /at most 64/,
  );
});

test('an unknown VERSION brings a warning', async () => {
  const codes = async (version) =>
    ((await empty.query(`VERSION "${version}" ASK {}`)).warnings ?? []).map(({ code }) => code);
  assert.deepEqual(await codes('1.2'), []);
  assert.deepEqual(await codes('1.1'), []);
  assert.deepEqual(await codes('2.0'), ['unknown-version']);
});

test('DESCRIBE has the reifiers of its triples, and the blank nodes inside its triple terms', async () => {
  const dataset = await datasetWith(
    database,
    ':a :p 1 ~ :r {| :by :ann |} ; :says <<( _:x :p 2 )>> . _:x :name "x" . :b :p 1 {| :by :bob |} .',
  );
  assert.deepEqual(await lines(dataset, 'DESCRIBE :a'), [
    ':a :p 1',
    ':a :says <<( _ :p 2 )>>',
    ':r :by :ann',
    ':r rdf:reifies <<( :a :p 1 )>>',
    '_ :name "x"',
  ]);
});

test('a sparqljs tree with << >> has the answer of its text', async () => {
  const dataset = await datasetWith(database, ':a :p 1 {| :by :ann |} .');
  const tree = new Parser({ sparqlStar: true, prefixes }).parse(
    'SELECT ?s ?by { << ?s :p 1 >> :by ?by }',
  );
  assert.deepEqual(await lines(dataset, tree), [':a :ann']);
});

test('a query that is repeated with other constants in its triple terms gets its own answer', async () => {
  const data = Array.from({ length: 12 }, (_, i) => `:s${i} :p ${i} ~ :r${i} .`);
  const dataset = await datasetWith(database, data.join('\n'));
  for (let i = 0; i < data.length; i++) {
    assert.deepEqual(await lines(dataset, `SELECT ?o { ?r rdf:reifies <<( :s${i} :p ?o )>> }`), [
      `${i}`,
    ]);
    assert.deepEqual(await lines(dataset, `SELECT ?r { ?r rdf:reifies <<( :s${i} :p ${i} )>> }`), [
      `:r${i}`,
    ]);
    assert.deepEqual(await lines(dataset, `SELECT ?s { :r${i} rdf:reifies <<( ?s :p ?o )>> }`), [
      `:s${i}`,
    ]);
  }
});

test('a pattern inside a triple term reads only its matches, also after a small write', async () => {
  const data = Array.from(
    { length: 2000 },
    (_, i) =>
      `:s${i} :p :s${i + 1} ~ :r${i} ; :name "n${i}" . :w${i} :says <<( :x :q <<( :s${i} :p ${i} )>> )>> .`,
  );
  const dataset = await datasetWith(database, data.join('\n'));
  await dataset.update(
    'DELETE DATA { :r7 rdf:reifies <<( :s7 :p :s8 )>> } ; INSERT DATA { :s7 :p :s9 ~ :new }',
    options,
  );
  const mostRows = (steps) =>
    Math.max(...steps.flatMap(({ rows = 0, plans = [] }) => [rows, ...plans.map(mostRows)]));
  for (const [pattern, expected, most = 3] of [
    ['?r rdf:reifies <<( :s7 ?p ?x )>>', [':s9']],
    ['?x ?any <<( ?s ?p :s9 )>>', [':new', ':r8']],
    ['?x :says <<( ?a ?b <<( :s7 ?p ?o )>> )>>', [':w7']],
    ['?s :name "n7" . ?r rdf:reifies <<( ?s ?p ?x )>>', [':s9']],
    ['?s :name "n7" OPTIONAL { ?r rdf:reifies <<( ?s ?p ?x )>> }', [':s9']],
    ['?r rdf:reifies <<( ?s ?p ?x )>> FILTER (?s = :s7)', [':s9']],
    ['?t :name "n7" . ?r rdf:reifies <<( ?s ?p ?x )>> FILTER sameTerm(?s, ?t)', [':s9']],
    [
      '?a rdf:reifies <<( ?s ?p ?o )>> . ?b rdf:reifies <<( ?t ?q ?x )>> FILTER sameTerm(?o, ?t) FILTER (STRENDS(CONCAT(STR(?s), STR(?x)), "/s2"))',
      [':s2'],
      2010,
    ],
    [':s7 :p ?o ~ ?x', [':new']],
    [':r5 rdf:reifies <<( ?s ?p ?o )>> . ?r rdf:reifies <<( ?o ?q ?x )>>', [':s7']],
    [
      '?a rdf:reifies <<( ?s ?p ?o )>> . ?b rdf:reifies <<( ?o ?q ?x )>> FILTER (STRENDS(STR(?x), "/s2"))',
      [':s2'],
      2010,
    ],
  ]) {
    const query = `SELECT ?x { ${pattern} }`;
    assert.deepEqual(await lines(dataset, query), expected, pattern);
    const { steps } = await dataset.explain(query, { ...options, analyze: true });
    assert.ok(mostRows(steps) <= most, `${pattern}: ${JSON.stringify(steps)}`);
  }
});

test('SERVICE sends and receives triple terms, and keeps their blank nodes apart', async (t) => {
  const remote = await datasetWith(
    database,
    ':a :p 1 {| :by "آن"@ar--rtl |} . _:x :p 2 {| :by :bob |} .',
  );
  const server = await serve(t, database);
  const endpoint = `${server.url}/datasets/${remote.name}/sparql`;
  const local = await datasetWith(
    await testDatabase({ allowRemote: [new URL(endpoint).host] }),
    ':l :cites <<( :a :p 1 )>>, <<( [] :p 2 )>> .',
  );
  assert.deepEqual(
    await lines(
      local,
      `SELECT ?by { :l :cites ?t SERVICE <${endpoint}> { ?r rdf:reifies ?t ; :by ?by } }`,
    ),
    ['"آن"@ar--rtl'],
  );
  const query = `SELECT ?t { SERVICE <${endpoint}> { ?s :p 2 ~ ?r {| :by :bob |} . ?r rdf:reifies ?t } FILTER (SUBJECT(?t) = ?s) }`;
  assert.deepEqual(await lines(local, query), ['<<( _ :p 2 )>>']);
});

/** Queries on which Oxigraph 0.5 may depart from the specification, or choose otherwise. */
const DEVIATIONS = {
  'gives the solutions of alternative paths once': /[^|]\|[^|]/,
  'has other paths of length zero': /[*?]\)(?! AS)/,
  'does not merge the graphs of a dataset': /FROM/,
  'mistakes an empty list': /NOT IN\(\)/,
  'binds no graph by VALUES alone': /GRAPH \?\w+ \{ VALUES/,
  'fails MIN and MAX on one unbound value': /M(IN|AX)\(/,
  'loses a key that is given a name': /GROUP BY[^}]* AS /,
  'fails an aggregate on one error': /COUNT\((?!(DISTINCT )?(\*|\?\w+)\))/,
};

/** It may construct a triple twice. */
function rowsOf(results) {
  if (results[0] instanceof Map) return results.map((row) => rowOf(Object.fromEntries(row)));
  return [...new Map(results.map((quad) => [String(quad), rowOfQuad(quad)])).values()];
}

test('Oxigraph gives the answer of the naive evaluator too', () => {
  const differences = [];
  const count = Number(process.env.QUADCUBE_ORACLE_SEEDS ?? 60);
  for (let seed = 0, compared = 0; compared < count; seed++) {
    const example = randomCase(seed, { plain: true, tripleTerms: true });
    const text = example.text.replace(/\s+/g, ' ');
    if (
      example.union ||
      !text.includes('<<(') ||
      Object.values(DEVIATIONS).some((shape) => shape.test(text))
    )
      continue;
    compared++;
    const store = new oxigraph.Store();
    store.load(example.nquads, { format: 'application/n-quads' });
    const result = store.query(text);
    const answers = {
      ours: answer(snapshotOf(example.nquads), text),
      Oxigraph: typeof result === 'boolean' ? result : rowsOf(result),
    };
    for (const [engine, actual] of Object.entries(answers))
      if (!sameAnswers(example.expected, actual))
        differences.push(`${engine}, seed ${seed}: ${text}`);
  }
  assert.deepEqual(differences, []);
});
