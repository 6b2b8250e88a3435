/** A question whose answer grows with the data must not be planned so that the work grows with its square. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { snapshotOf } from '../support/in-process.js';

const SIZES = [200, 2000];
const typed = (text, type) => `"${text}"^^<http://www.w3.org/2001/XMLSchema#${type}>`;
const integer = (n) => typed(n, 'integer');
const work = (steps) =>
  steps.reduce((sum, { rows = 0, plans = [] }) => sum + rows + work(plans.flat()), 0);

/** `linesOf` gives the quads of one item. Each case is a pattern, and its solutions for `n` items. */
function staysLinear(name, linesOf, cases) {
  test(name, () => {
    const snapshots = SIZES.map((n) => {
      const lines = Array.from({ length: n }, (_, i) => linesOf(i)).flat();
      return snapshotOf(`${lines.join(' .\n')} .\n`.replace(/(?<=^| ):(\w+)/gm, '<urn:$1>'));
    });
    for (const [where, expected] of cases) {
      const query = parseQuery(`PREFIX : <urn:> SELECT * { ${where} }`);
      for (const planner of [undefined, 'dof']) {
        if (planner && where.includes('# by counts')) continue;
        const [small, large] = snapshots.map((snapshot, i) => {
          const { steps, rows } = new Execution(snapshot, query, { planner }).explain(true);
          assert.equal(rows, expected(SIZES[i]), where);
          return work(steps);
        });
        assert.ok(large <= 15 * small, `${small} rows became ${large} under ${planner}: ${where}`);
      }
    }
  });
}

const [all, none] = [(n) => n, () => 0];

const ORDERS = '?order :sku ?sku BIND(IRI(CONCAT("urn:item", ?sku)) AS ?item)';
staysLinear(
  'a pattern is joined on a computed variable',
  (i) => [
    `:order${i} :sku "${i}"`,
    `:item${i} :price ${integer(i)}`,
    `:order${i} :shop :shop${i % 2}`,
    `:item${i} :shop :shop${i % 2}`,
  ],
  [
    [`${ORDERS} ?item :price ?price`, all],
    [`?item :price ?price { ${ORDERS} }`, all],
    [`?item :price ?price { SELECT ?item { ${ORDERS} } }`, all],
    [`?item :price ?price OPTIONAL { ${ORDERS} }`, all],
    [`?item :price ?price FILTER NOT EXISTS { ${ORDERS} }`, none],
    [`?item :price ?price MINUS { ${ORDERS} }`, none],
    [`?order :shop ?shop . ${ORDERS} ?item :price ?price ; :shop ?shop`, all],
    ['?item :price ?price BIND(STR(?price) AS ?sku) ?order :sku ?sku', all],
    ['?item :price ?price BIND(?price + 1 AS ?next) ?other :price ?next', (n) => n - 1],
    ['{ ?a :price ?x BIND(STR(?x) AS ?k) } { ?b :sku ?y BIND(LCASE(?y) AS ?k) }', all],
    ['?a :price ?x BIND(IF(?x = 0, ?none, STR(?x)) AS ?sku) ?b :sku ?sku', (n) => 2 * n - 1],
  ],
);

staysLinear(
  'a path under GRAPH ?g looks only in the graphs that have its start',
  (i) => [
    `:doc${i} :root :a${i}`,
    `:doc${i} :leaf :c${i}`,
    `:a${i} :next :b${i} :g${i}`,
    `:b${i} :next :c${i} :g${i}`,
  ],
  [
    ['?doc :root ?start GRAPH ?g { ?start :next+ ?end }', (n) => 2 * n],
    ['?doc :root ?start GRAPH ?g { ?start :next* ?end }', (n) => 3 * n],
    ['?doc :leaf ?end GRAPH ?g { ?start :next+ ?end }', (n) => 2 * n],
    ['?doc :root ?start ; :leaf ?end GRAPH ?g { ?start :next* ?end }', all],
    ['?doc :root ?start OPTIONAL { GRAPH ?g { ?start :next* ?end } }', (n) => 3 * n],
    ['?doc :root ?start FILTER EXISTS { GRAPH ?g { ?start :next+ ?end } }', all],
    ['?doc :root ?start FILTER EXISTS { GRAPH ?g { ?start :next* ?end } }', all],
    ['?doc :leaf ?start FILTER EXISTS { GRAPH ?g { ?start :next* ?x . ?x :next ?y } }', none],
  ],
);

const latest = (property, condition) =>
  `?row :key ?key ; ${property} ?v FILTER NOT EXISTS { ?other :key ?key ; ${property} ?w FILTER(${condition}) }`;
staysLinear(
  'the latest value of each key is found without comparing all pairs',
  (i) => [
    `:row${i} :key :k${i % 10}`,
    `:row${i} :version ${integer(i)}`,
    `:row${i} :parity ${integer(Math.floor(i / 10) % 2)}`,
    `:row${i} :name "${String(i).padStart(5, '0')}"`,
    `:row${i} :time ${typed(new Date(i * 1e6).toISOString(), 'dateTime')}`,
  ],
  [
    ...['?w > ?v', '?w < ?v', '?v < ?w'].map((one) => [latest(':version', one), () => 10]),
    ...['?w >= ?v', '?w <= ?v'].map((one) => [latest(':version', one), none]),
    [latest(':name', '?w > ?v'), () => 10],
    [latest(':time', '?w > ?v && ?w < NOW()'), () => 10],
    [latest(':parity', '?w > ?v'), (n) => n / 2],
    [latest(':version', '?w >= ?v && ?other != ?row'), () => 10],
    [latest(':parity', '?w > ?v || ?w = ?v && STR(?other) > STR(?row)'), () => 10],
    ['?row :version ?v FILTER EXISTS { ?other :version ?w FILTER(?w > ?v + 1) }', (n) => n - 2],
    [
      '?row :key ?key ; :version ?v OPTIONAL { ?other :key ?key ; :version ?w FILTER(?w > ?v) } FILTER(!BOUND(?w))',
      () => 10,
    ],
  ],
);

const SAME = 'FILTER(STR(?x) = STR(?y))';
staysLinear(
  'an equality of computed values joins by hash',
  (i) => [
    `:a${i} :name "n${i}"@en`,
    `:b${i} :label "n${i}"@de`,
    `:c${i} :title "N${i}"`,
    `:a${i} :in :town${i % 2}`,
    `:b${i} :near :town${i % 2}`,
  ],
  [
    [`?a :name ?x . ?b :label ?y ${SAME}`, all],
    [`?a :name ?x OPTIONAL { ?b :label ?y ${SAME} }`, all],
    [`?a :name ?x FILTER NOT EXISTS { ?b :label ?y ${SAME} }`, none],
    [`?a :name ?x { ?b :label ?y } UNION { ?b :title ?y } ${SAME}`, all],
    [`?a :name ?x { SELECT DISTINCT ?y { ?b :label ?y } } ${SAME}`, all],
    [`?a :in ?t OPTIONAL { ?a :name ?x } ?b :label ?y ${SAME}`, all],
    [`?a :name ?x ; :in ?t . ?b :label ?y ; :near ?t ${SAME} # by counts\n`, all],
    ['?a :name ?x . ?c :title ?z FILTER(sameTerm(UCASE(STR(?x)), ?z))', all],
    ['?a :name ?x BIND(STR(?x) AS ?k) ?b :label ?y FILTER(?k = STR(?y))', all],
    ['?a :name ?x . ?b :label ?y BIND(STR(?x) AS ?k) BIND(STR(?y) AS ?l) FILTER(?k = ?l)', all],
    [
      '?a :name ?x . ?b :label ?y . ?c :title ?z FILTER(STR(?x) = LCASE(?z) && STR(?y) = LCASE(?z)) # by counts\n',
      all,
    ],
  ],
);
