/**
 * Seeded random values against two other engines. Oxigraph is always there, and has differences and
 * ADJUST. The rest needs Jena: set QUADCUBE_JENA to the `lib` folder of its distribution.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import oxigraph from 'oxigraph';
import { folderWith } from '../../support/command-line.js';
import { PROLOGUE, rowsOf, short, spelled } from '../../support/expression-values.js';
import { Dice } from '../../support/random-query-data.js';

const { QUADCUBE_JENA } = process.env;
const dice = new Dice(19);
const between = (least, most) => least + dice.pick([...Array(most - least + 1).keys()]);
const two = (least, most) => String(between(least, most)).padStart(2, '0');
const sign = () => dice.pick(['', '-']);

const zone = () => dice.pick(['Z', '+05:30', '-08:00', '+14:00', '-03:00']);
const day = () =>
  new Date(Date.UTC(between(1600, 2400), between(0, 11), dice.pick([1, 15, 28, 29, 30, 31])))
    .toISOString()
    .slice(0, 10);
const clock = () => `${two(0, 23)}:${two(0, 59)}:${two(0, 59)}${dice.pick(['', '.5', '.125'])}`;
const date = () => `date(${day()}${zone()})`;
const time = () => `time(${clock()}${zone()})`;
const stamp = () => `stamp(${day()}T${clock()}${zone()})`;
const days = () => `days(${sign()}P${between(0, 900)}DT${between(0, 40)}H${between(0, 99)}.25S)`;
const months = () => `months(${sign()}P${between(0, 200)}M)`;
const offset = () => `days(${sign()}PT${between(0, 13)}H${dice.pick([0, 30])}M)`;
const number = () => `${sign()}${between(0, 9)}.${between(1, 999)}e${between(-2, 1)}`;

/** Each maker gives many expressions. */
const sample = (...makers) =>
  makers.flatMap((make) => Array.from({ length: 40 }, () => spelled(make())));
const queryOf = (expressions) =>
  `SELECT ?i ?x { ${expressions.map((text, i) => `{ BIND(${i} AS ?i) BIND(${text} AS ?x) }`).join(' UNION ')} } ORDER BY ?i`;

function assertAgree(expressions, theirs, isSame = (a, b) => a === b) {
  const ours = rowsOf(queryOf(expressions), 'x');
  const differences = expressions.flatMap((text, i) =>
    ours[i] !== '-' && isSame(ours[i], theirs[i]) ? [] : `${text} is ${ours[i]}, not ${theirs[i]}`,
  );
  assert.deepEqual(differences, []);
}

test('differences and ADJUST agree with Oxigraph', () => {
  const expressions = sample(
    ...[date, stamp].map((moment) => () => `${moment()} - ${moment()}`),
    ...[date, time, stamp].map((moment) => () => `ADJUST(${moment()}, ${offset()})`),
  );
  const rows = new oxigraph.Store().query(PROLOGUE + queryOf(expressions));
  assertAgree(
    expressions,
    rows.map((row) => short(row.get('x')?.toString())),
  );
});

function onJena(t, expressions) {
  const folder = folderWith(t, { 'query.rq': PROLOGUE + queryOf(expressions) });
  const command = [
    '-Xss64m',
    '-cp',
    join(QUADCUBE_JENA, '*'),
    'arq.arq',
    '--results=tsv',
    '--query',
    join(folder, 'query.rq'),
  ];
  const lines = execFileSync('java', command, { encoding: 'utf8' }).trimEnd().split('\n');
  return lines.slice(1).map((line) => short(line.split('\t')[1]) || '-');
}

const skip = !QUADCUBE_JENA && 'QUADCUBE_JENA is not set';

test('arithmetic, math: and afn: agree with Jena', { skip }, (t) => {
  const name = () =>
    Array.from({ length: between(0, 5) }, () => dice.pick([...'ab1-._/:é', '%41'])).join('');
  const expressions = sample(
    ...[date, stamp].flatMap((moment) =>
      ['+', '-'].map((operator) => () => `${moment()} ${operator} ${months()}`),
    ),
    ...[time, stamp].flatMap((moment) =>
      ['+', '-'].map((operator) => () => `${moment()} ${operator} ${days()}`),
    ),
    ...'exp exp10 log log10 sqrt sin cos tan asin acos atan'
      .split(' ')
      .map((own) => () => `math:${own}(${number()})`),
    ...['pow', 'atan2'].map((own) => () => `math:${own}(${number()}, ${number()})`),
    ...['localname', 'namespace'].map(
      (own) => () => `afn:${own}(<http://example.org/a#${name()}>)`,
    ),
  );
  // Jena pads fractions of a second, and may round a double's last digit the other way.
  const plain = (term) =>
    term.replace(/(:\d\d\.\d*?)0+(?=\D)/, '$1').replace(/(:\d\d)\.(?=\D)/, '$1');
  assertAgree(
    expressions,
    onJena(t, expressions),
    (ours, theirs) =>
      plain(ours) === plain(theirs) || Math.abs(ours - theirs) <= 1e-15 * Math.abs(ours),
  );
});
