import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUILD, SALES } from '../support/defined-cube.js';
import { checked, describeCube, EX, exampleCube, lines, load, quadsOf, run, trig } from './run.js';

const plain = load(trig(SALES));
const cube = run(plain, [BUILD]).snapshot;
const after = (...steps) => run(cube, steps).snapshot;
const refuses = (steps, message) =>
  assert.throws(() => after(...steps), { code: 'invalid', message });

const slice = (...coordinates) => ({ operator: 'slice-dice', coordinates });
const merge = (levels) => ({ operator: 'merge', levels });
const local = (term) => term.slice(EX.length + 1, -1);
const subjectsOf = (snapshot, property) =>
  [
    ...new Set(
      quadsOf(snapshot)
        .filter(([, p]) => p === `<${EX}${property}>`)
        .map(([s]) => local(s)),
    ),
  ]
    .sort()
    .join(' ');
const sales = (snapshot) => subjectsOf(snapshot, 'amount');
const dimension = (snapshot, name) =>
  describeCube(snapshot).dimensions.find((own) => own.name === name);
const member = (snapshot, name, key) =>
  dimension(snapshot, name).members.find((own) => own.key === key);

function parents(snapshot, name, key) {
  const keys = new Map(dimension(snapshot, name).members.map((own) => [own.iri, own.key]));
  return member(snapshot, name, key)
    .rollsUpTo.map((iri) => keys.get(iri))
    .sort();
}

const SLICES = [
  [{ time: '2013-06-01T09' }, 's2'],
  [{ time: '2013-W22' }, 's1 s2'],
  [{ time: 2013 }, 's1 s2 s3'],
  [{ time: '2014' }, 's4'],
  [{ time: 'all' }, 's1 s2 s3 s4'],
  [{ place: 'Portland' }, 's1 s2'],
  [{ 'place.city': 'New York' }, 's3'],
  [{ 'place.city': '(unknown)' }, 's4'],
  [{ 'place.city': 'Portland', 'place.state': 'Maine' }, 's1'],
  [{ subject: ':moss' }, 's2'],
  [{ subject: 'moss' }, 's2'],
  [{ subject: `${EX}biology` }, 's1 s2 s3'],
  [{ subject: `<${EX}rdf>`, time: 2014 }, 's4'],
  [{ price: '<500' }, 's1 s2 s4'],
  [{ size: 1.5 }, 's1'],
  [{ size: '1.5' }, 's1'],
  [{ size: 2 }, 's2 s3'],
  [{ paid: false }, 's2'],
  [{ paid: 'false' }, 's2'],
  [{ code: 'a:b' }, 's1'],
  [{ code: 'America/New_York' }, 's2'],
  [{ code: '<x>' }, 's3'],
  [{ code: 'say "é"' }, 's4'],
];

for (const [vector, expected] of SLICES) {
  test(`the slice ${JSON.stringify(vector)} keeps ${expected}`, () => {
    assert.equal(sales(after(slice(vector))), expected);
  });
}

test('many vectors keep what each of them keeps', () => {
  const few = [{ time: '2013-05' }, { place: 'Oregon', paid: false }];
  const empty = Array(10).fill({ time: 2014, place: 'Oregon' });
  assert.equal(sales(after(slice(...few, ...empty))), 's1 s2');
});

test('names and IRIs give the same result', () => {
  const time = dimension(cube, 'time');
  const month = time.levels.find(({ name }) => name === 'month').iri;
  const june = member(cube, 'time', '2013-06').iri;
  assert.deepEqual(
    lines(quadsOf(after(slice({ time: '2013-06' }), merge({ time: 'month' })))),
    lines(quadsOf(after(slice({ [time.iri]: june }), merge({ [time.iri]: month })))),
  );
});

test('a scope and a pivot take names', () => {
  const pivot = { operator: 'pivot', dimension: 'time', property: ':in', class: ':Sale' };
  const steps = [merge({ time: 'year' }), { ...pivot, levels: { time: 'year' } }];
  const years = quadsOf(after(...steps)).filter(([s, p]) => s === `<${EX}s4>` && p === `<${EX}in>`);
  assert.deepEqual(
    years.map(([, , o]) => o),
    [`<${member(cube, 'time', '2014').iri}>`],
  );
  assert.equal(subjectsOf(after({ ...pivot, levels: { time: 'year' } }), 'in'), '');
});

test('a job may build the cube and then use its names', () => {
  assert.equal(sales(run(plain, [BUILD, slice({ place: 'Maine' })]).snapshot), 's1 s4');
  assert.throws(
    () => run(plain, [BUILD, slice({ plaice: 'Maine' })]),
    /^.*Step 2 .*Nearest: place/,
  );
});

test('an unknown name is refused with the nearest names and keys', () => {
  refuses([merge({ tme: 'month' })], /"levels": Unknown dimension "tme". Nearest: time,/);
  refuses([merge({ time: 'moth' })], /In dimension "time": Unknown level "moth". Nearest: month,/);
  refuses([slice({ 'time.moth': 1 })], /Unknown dimension "time.moth". Nearest: time.month,/);
  refuses([slice({ place: 'Portlnd' })], /Unknown key "Portlnd". Nearest: Portland, (?!Portland)/);
  refuses([slice({ 'place.state': 'Portland' })], /At level "place.state": Unknown key "Portland"/);
  refuses([slice({ place: ['Maine'] })], /"coordinates\[0\].place": It must be .* one key/);
  refuses([merge({ time: 'day', [dimension(cube, 'time').iri]: 'year' })], /"time" is given twice/);
});

test('a key of several levels is refused, with what to write', () => {
  refuses(
    [slice({ place: 'New York' })],
    /Write "place.city" or "place.state" in place of "place"/,
  );
});

test('a local name of two nodes is refused', () => {
  const twice = load(trig(`${SALES} :s4 :topic <http://other.example/moss> .`));
  assert.throws(() => run(twice, [BUILD, slice({ subject: 'moss' })]), /could be <.*> or <.*>/);
});

test('a level that a merge has put out of reach is refused', () => {
  const gone = (level) => new RegExp(`^Step 2 .*put the level "time.${level}" out of reach`);
  refuses([merge({ time: 'week' }), merge({ time: 'month' })], gone('month'));
  refuses([merge({ time: 'week' }), slice({ time: '2013-06' })], gone('month'));
  refuses([merge({ time: 'month' }), slice({ time: '2013-06-01' })], gone('day'));
  refuses([merge({ time: 'month' }), { operator: 'reify', levels: { time: 'day' } }], gone('day'));
  assert.equal(sales(after(merge({ time: 'month' }), slice({ time: 2014 }))), 's4');
});

test('a hand-written cube takes no names', () => {
  const example = load(exampleCube);
  assert.throws(() => checked(example, [merge({ place: ':Region' })]), {
    message: /"levels.place": "place" is neither a full IRI nor a prefixed name/,
  });
  assert.throws(() => checked(example, [slice({ ':place': 'no:fjord' })]), {
    message: /"coordinates\[0\]\[":place"\]": Unknown prefix "no:"/,
  });
});

test('a slice leaves a member only the parents that stay', () => {
  assert.deepEqual(parents(cube, 'subject', `${EX}genes`), [`${EX}biology`, `${EX}computing`]);
  const sliced = after(slice({ subject: ':biology' }));
  assert.deepEqual(parents(sliced, 'subject', `${EX}genes`), [`${EX}biology`]);
});

test('a slice by month keeps the weeks of its days, and one by week their months', () => {
  const june = after(slice({ time: '2013-06' }));
  assert.deepEqual(parents(june, 'time', '2013-06-01'), ['2013-06', '2013-W22']);
  assert.equal(member(june, 'time', '2013-05-31'), undefined);
  assert.equal(member(june, 'time', '2014-W01'), undefined);
  assert.equal(
    sales(run(june, [merge({ time: 'week' }), slice({ time: '2013-W22' })]).snapshot),
    's2',
  );

  const week = after(slice({ time: '2013-W22' }));
  assert.deepEqual(parents(week, 'time', '2013-05'), ['2013']);
  assert.deepEqual(parents(week, 'time', '2013'), ['all']);
});

test("the description has a defined cube's names, keys, labels, facts and measures", () => {
  const { facts, measures } = describeCube(cube);
  assert.deepEqual(facts, { class: ':Sale' });
  assert.deepEqual(measures, [
    { name: 'sales', function: 'count' },
    { name: 'total', function: 'sum', of: ':amount' },
  ]);
  assert.deepEqual(
    dimension(cube, 'place').levels.map(({ name }) => name),
    ['all', 'state', 'city'],
  );
  assert.equal(member(cube, 'place', 'Oregon').label, 'Oregon');
  assert.doesNotMatch(
    JSON.stringify(describeCube(load(exampleCube))),
    /"(name|key|facts|measures)"/,
  );
});
