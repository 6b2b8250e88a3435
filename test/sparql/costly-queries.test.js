import { parseQuery } from '#dist/sparql/algebra/parse-query.js';
import { Execution } from '#dist/sparql/execution.js';
import { unitsInOrder } from '#dist/sparql/planner/order/long-join-order.js';
import { callInterruptibly, watchCount } from '#dist/runtime/interruptible.js';
import { runInline } from '#dist/runtime/inline.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answer, snapshotOf } from '../support/in-process.js';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

test('the main thread leaves long numbers, times and texts to a worker', () => {
  const literals = (digits) => [
    `"1.${digits}"^^<${XSD}decimal>`,
    `"1${digits}"^^<${XSD}integer>`,
    `"2020-01-01T00:00:00.${digits}Z"^^<${XSD}dateTime>`,
    `"PT1.${digits}S"^^<${XSD}duration>`,
    `"${digits.repeat(50)}"@en`,
  ];
  const ask = (object, operand) => {
    const snapshot = snapshotOf(
      `<urn:s> <urn:p> ${object} .\n<urn:s> <urn:q> "1"^^<${XSD}int> .\n`,
    );
    const filter = `FILTER(COALESCE(${operand} + ?q, ?q) > 0)`;
    return () => answer(snapshot, `ASK { <urn:s> <urn:p> ?p ; <urn:q> ?q ${filter} }`);
  };
  const asks = (literal) => [ask(literal, '?p'), ask('"a"', literal)];
  for (const short of literals('333').flatMap(asks)) assert.equal(runInline(Infinity, short), true);
  for (const long of literals('3'.repeat(300)).flatMap(asks)) {
    assert.throws(() => runInline(Infinity, long), { code: 'cancelled' });
    assert.equal(long(), true);
  }
});

test('ordering a long join looks at each pattern only a few times', () => {
  for (const subjectOf of [() => '?s', (i) => `?v${i - 1}`, (i) => `?s${i}`]) {
    let looks = 0;
    const units = times(1000, (i) => {
      const variables = [subjectOf(i), `?v${i}`];
      const estimate = { rows: 10, distinct: new Map(variables.map((name) => [name, 10])) };
      return {
        variables,
        estimate,
        get positions() {
          looks++;
          return [variables[0], '<urn:p>', variables[1]];
        },
      };
    });
    const ordered = unitsInOrder(units, { rows: 1, distinct: new Map() }, []);
    assert.ok(looks <= 3 * units.length, `${looks} looks`);
    assert.equal(new Set(ordered).size, units.length);
  }
});

test('a long join starts at its constant, and makes no cross product', () => {
  const links = times(300, (i) => `<urn:n${i}> <urn:next> <urn:n${i + 1}> .\n`);
  const snapshot = snapshotOf(links.join(''));
  const node = (i) => (i === 100 ? '<urn:n120>' : `?v${i}`);
  const patterns = times(250, (i) => (i * 7) % 250).map(
    (i) => `${node(i)} <urn:next> ${node(i + 1)}`,
  );
  const query = `SELECT ?v0 ?v250 { ${patterns.join(' . ')} }`;
  assert.deepEqual(answer(snapshot, query), [{ v0: '<urn:n20>', v250: '<urn:n270>' }]);
  const matches = new Execution(snapshot, parseQuery(query)).plan.filter(({ dof }) => dof);
  assert.deepEqual(
    matches.map(({ dof }) => dof),
    Array(250).fill(-1),
  );
});

test('a call that outlasts its watchdog ends on another thread, with its result or its error', () => {
  const slowly = (text) => {
    for (const until = Date.now() + 120; Date.now() < until;);
    return BigInt(text);
  };
  assert.equal(callInterruptibly(slowly, '12'), 12n);
  assert.throws(() => callInterruptibly(slowly, 'x'), SyntaxError);
});

test('an ordinary pattern needs no watchdog, and rows share that of one that may backtrack', () => {
  const snapshot = snapshotOf(times(1000, (i) => `<urn:s> <urn:p> "ab cd ${i}" .\n`).join(''));
  const watches = (pattern) => {
    const before = watchCount();
    const rows = answer(snapshot, `SELECT ?o { ?s ?p ?o FILTER REGEX(?o, "${pattern}") }`);
    assert.equal(rows.length, 100, pattern);
    return watchCount() - before;
  };
  for (const pattern of ['7$', '^[a-z]{2} .*7$', '(ab|x) [a-z]+ [0-9]*7$'])
    assert.equal(watches(pattern), 0, pattern);
  for (const pattern of ['^([a-z]+ )+[0-9]*7$', '.*.*.*.*.*.*.*7$']) {
    const count = watches(pattern);
    assert.ok(count > 0 && count < 50, `${count} watchdogs for ${pattern}`);
  }
});

test('arithmetic on numbers of thousands of digits is exact', () => {
  const nines = '9'.repeat(5000);
  const select = `SELECT (STR(${nines} * ${nines}) AS ?a) (STR(FLOOR(${nines}.5 / 9)) AS ?b) {}`;
  assert.deepEqual(answer(snapshotOf(''), select), [
    { a: `"${'9'.repeat(4999)}8${'0'.repeat(4999)}1"`, b: `"${'1'.repeat(5000)}"` },
  ]);
});

test('many filters are not copied into each of many branches', () => {
  const snapshot = snapshotOf('<urn:s> <urn:p> "7" .\n<urn:s> <urn:p> "x" .\n');
  const branches = times(100, () => '{ ?s <urn:p> ?o }').join(' UNION ');
  const query = `SELECT DISTINCT ?o { ${branches} ${times(100, (i) => `FILTER(?o != "${i}")`).join(' ')} }`;
  assert.deepEqual(answer(snapshot, query), [{ o: '"x"' }]);
  const union = new Execution(snapshot, parseQuery(query)).plan.find(({ branches }) => branches);
  assert.equal(union.branches.flat().length, 100);
});

test('a group that would take minutes to plan is refused', () => {
  const filters = times(15_000, (i) => `?s <urn:p> ?v${i} FILTER(?v${i})`).join(' ');
  assert.throws(() => answer(snapshotOf(''), `ASK { ${filters} }`), { code: 'too-large' });
});
