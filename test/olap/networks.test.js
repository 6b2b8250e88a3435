import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lines, load, quadsOf, run, trig } from './run.js';

/** Monday and Tuesday are in one month and Wednesday in another. Tuesday is in two weeks. */
const cube = (mon, tue = '', wed = '', global = '') =>
  load(
    trig(`
      ckr:global {
        :time rdfs:subPropertyOf olap:hasDimensionAttributeValue .
        :mon olap:atLevel :Day ; olap:rollsUpTo :may, :week1 . :tue olap:atLevel :Day ; olap:rollsUpTo :may, :week1, :week2 .
        :wed olap:atLevel :Day ; olap:rollsUpTo :june, :week2 .
        :may olap:atLevel :Month ; olap:rollsUpTo :year . :june olap:atLevel :Month ; olap:rollsUpTo :year .
        :week1 olap:atLevel :Week ; olap:rollsUpTo :year . :week2 olap:atLevel :Week ; olap:rollsUpTo :year .
        :year olap:atLevel :Year .
        :c1 a olap:Cell ; :time :mon . :c2 a olap:Cell ; :time :tue . :c3 a olap:Cell ; :time :wed
      }
      :c1-mod { ${mon} } :c2-mod { ${tue} } :c3-mod { ${wed} } ${global}`),
  );

const short = (text) =>
  text
    .replace(/<(?:http:\/\/example.org\/|urn:quadcube:)([^>]*)>/g, '$1')
    .replace(/"(.*)"\^\^.*/, '$1');

/** Each annotation as its edge and its results. */
function annotations({ snapshot }) {
  const quads = quadsOf(snapshot);
  return quads
    .filter(([, p]) => p.endsWith('#reifies>'))
    .map(([reifier, , edge, graph]) => {
      const own = quads.filter(
        ([s, p, , g]) => s === reifier && g === graph && !/state:|reifies/.test(p),
      );
      return [short(edge).slice(4, -4), ...own.map(([, p, o]) => short(`${p}=${o}`)).sort()].join(
        ' ',
      );
    })
    .sort();
}

const valuesOf = ({ snapshot }, name) =>
  lines(
    quadsOf(snapshot).flatMap(([s, p, o]) => (short(p) === name ? [[short(s), short(o)]] : [])),
  );
const codes = ({ warnings }) => warnings.map(({ code, count }) => `${code} ${count}`);

const mean = [{ property: ':late', function: 'avg', as: ':mean' }];
const connect = {
  operator: 'connect',
  from: ':from',
  to: ':to',
  predicate: ':link',
  aggregates: mean,
};
const group = (by, weights = true) => ({
  operator: 'replace-by-grouping',
  groupingProperty: by,
  weights,
});
const merge = (level) => ({ operator: 'merge', levels: { ':time': level } });
const rollUp = (level, abstraction, more) => ({
  ...merge(level),
  operator: 'roll-up',
  abstraction,
  ...more,
});
const trip = (name, late, to = ':b') => `:${name} :from :a ; :to ${to} ; :late ${late} .`;
const GROUPS = ':a :in :A . :b :in :B . :c :in :B . :A :on :Earth . :B :on :Earth .';
const TRIPS = cube(
  trip('t', 1) + trip('u', 1),
  trip('t', 1) + trip('v', 5, ':c'),
  trip('w', 12),
  GROUPS,
);

test('equal counts stay apart in a merge', () => {
  const merged = run(cube(trip('t', 1), trip('u', 1)), [connect, merge(':Month')]);
  assert.deepEqual(annotations(merged), Array(2).fill('a link b count=1 mean=1.0'));
  assert.deepEqual(codes(merged), []);
});

test('every way to the year gives the same count and mean, also past a day in two weeks', () => {
  for (const steps of [
    [rollUp(':Year', connect), group(':in')],
    [rollUp(':Month', connect), rollUp(':Year', connect), group(':in')],
    [rollUp(':Week', connect), rollUp(':Year', group(':in'))],
    [connect, merge(':Week'), group(':in'), rollUp(':Year', connect)],
    [connect, group(':in'), merge(':Year'), connect],
  ])
    assert.deepEqual(
      annotations(run(TRIPS, steps)),
      ['A link B count=5 mean=4.0'],
      JSON.stringify(steps),
    );
});

test('a second grouping counts the first individuals and edges', () => {
  const result = run(TRIPS, [rollUp(':Year', connect), group(':in'), group(':on')]);
  assert.deepEqual(annotations(result), ['Earth link Earth count=5 mean=4.0']);
  assert.deepEqual(valuesOf(result, 'individuals'), ['Earth 3']);
});

test('a roll-up counts an edge for each cell that states it, unless it is told not to', () => {
  const source = cube(':a :p :b', ':a :p :b, :c', ':a :p :b {| :w 2 |} {| :w 2 |}', GROUPS);
  const weighed = group(':in', { aggregates: [{ property: ':w', function: 'sum' }] });
  const direct = run(source, [rollUp(':Year', weighed)]);
  assert.deepEqual(
    [annotations(direct), codes(direct)],
    [['A p B count=5 w=4'], ['repeated-values 1']],
  );
  const twice = run(source, [rollUp(':Week', weighed), rollUp(':Year', weighed)]);
  assert.deepEqual(annotations(twice), ['A p B count=5 w=4']);
  const once = run(source, [rollUp(':Year', weighed, { distinct: true })]);
  assert.deepEqual(annotations(once), ['A p B count=3 w=4']);
});

test("a defined cube's fact in several cells counts once further up", () => {
  const facts = load(
    trig(`${trip('t', 1)} ${trip('u', 4)} :t a :Trip ; :tag :x, :y . :u a :Trip ; :tag :x .`),
  );
  const definition = {
    facts: { class: '<http://example.org/Trip>' },
    dimensions: { tag: { levels: { tag: '<http://example.org/tag>' } } },
  };
  const built = run(facts, [{ operator: 'build-cube', definition }]).snapshot;
  const up = { operator: 'roll-up', levels: { tag: 'all' }, abstraction: connect };
  for (const steps of [[up], [connect, up]])
    assert.deepEqual(annotations(run(built, steps)), ['a link b count=2 mean=2.5']);
});

test('a median is of all values, and a second step drops it with a warning', () => {
  const aggregates = [{ property: ':late', function: 'median' }];
  const first = rollUp(':Year', { ...connect, aggregates });
  assert.deepEqual(annotations(run(TRIPS, [first])), [
    'a link b count=4 late=1.0',
    'a link c count=1 late=5',
  ]);
  const second = run(TRIPS, [first, group(':in')]);
  assert.deepEqual(
    [annotations(second), codes(second)],
    [['A link B count=5'], ['measure-dropped 1']],
  );
});

test('literals become labelled nodes, and individuals without an end stay with a warning', () => {
  const source = load(
    trig(':t a :T ; :from "x" ; :to "y" . :u a :T ; :from "x" . :v a :T ; :late 1 .'),
  );
  const result = run(source, [{ ...connect, class: ':T' }]);
  assert.deepEqual(codes(result), ['unused-aggregate 1', 'unconnected-individuals 2']);
  const labels = quadsOf(result.snapshot).filter(([, p]) => p.endsWith('#label>'));
  assert.deepEqual(labels.map(([, , label]) => label).sort(), ['"x"', '"y"']);
  assert.deepEqual(valuesOf(result, 'from'), ['u "x"']);
});

test('a step that loses or misreads weights says so', () => {
  const network = run(TRIPS, [connect]).snapshot;
  const bare = { operator: 'replace-by-grouping', groupingProperty: ':in' };
  assert.deepEqual(codes(run(network, [bare])), ['weights-lost 4']);
  assert.deepEqual(codes(run(network, [group(':in', false)])), []);
  assert.deepEqual(codes(run(network, [{ ...merge(':Month'), method: 'intersection' }])), [
    'weights-lost 1',
  ]);
  const again = (name, as) => [
    group(':in', { aggregates: [{ property: ':mean', function: name, as }] }),
  ];
  assert.deepEqual(codes(run(network, again('avg', ':other'))), ['aggregate-of-aggregates 1']);
  assert.deepEqual(
    annotations(run(network, again('avg'))),
    annotations(run(network, [group(':in')])),
  );
  assert.throws(() => run(network, again('max')), /already holds the "avg" of/);
  assert.throws(
    () => run(TRIPS, [rollUp(':Year', connect, { method: 'intersection' })]),
    /over a union/,
  );
  assert.throws(
    () => run(cube(trip('t', '"soon"')), [connect]),
    /"avg" needs numbers, but .*t> has/,
  );
});

test('a missing, repeated, negative or non-numeric weight is refused by name', () => {
  for (const step of [
    { operator: 'degrees' },
    { operator: 'pagerank' },
    { operator: 'shortest-paths', from: ':a' },
  ]) {
    const refuses = (text, message, more) =>
      assert.throws(() => run(load(trig(text)), [{ ...step, weight: ':w', ...more }]), {
        code: 'invalid',
        message,
      });
    refuses(':a :p :b {| :w 1 |}, :c .', /edge .*c> has no .*"defaultWeight"/);
    refuses(':a :p :b {| :w 1 |} {| :w 1 |} .', /several weights from .*a> to .*b>/);
    refuses(':a :p :b {| :w 1, 2 |} .', /several weights/);
    for (const value of ['-1', '"3"', ':c', '"NaN"^^xsd:double', '"INF"^^xsd:double'])
      refuses(`:a :p :b {| :w ${value} |} .`, /finite number of 0 or more, but the edge .*b> has/, {
        defaultWeight: 1,
      });
    refuses(':a :p :b {| :w 1e308 |}, :c {| :w 1e308 |} .', /add up to more/);
    refuses(':a :p :b .', /no effect without "weight"/, { weight: undefined, parallel: 'sum' });
    refuses(':a :p :b .', /each module takes its own/, { per: 'cell', graph: ':g' });
  }
});

test('per cell, a start that some cells lack is a warning', () => {
  const source = cube(':a :p :b', ':b :p :c', ':a :p :c');
  const result = run(source, [{ operator: 'shortest-paths', from: ':a', per: 'cell' }]);
  assert.deepEqual(codes(result), ['start-missing 1']);
  assert.deepEqual(valuesOf(result, 'previous'), ['b a', 'c a']);
});
