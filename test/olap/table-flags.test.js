import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableOfFlags } from '#dist/olap/table/planning/flags.js';

test('a list of names is cut at its commas, but not within quotes, parentheses or IRIs', () => {
  const by = ['time.month, km/h', '"a,""b"" = c",Price (USD, net)', 'ex:time=<urn:a,b=c>'];
  assert.deepEqual(tableOfFlags({ by, order: ['-n,a'], where: [] }), {
    by: [
      'time.month',
      'km/h',
      'a,"b" = c',
      'Price (USD, net)',
      { dimension: 'ex:time', level: '<urn:a,b=c>' },
    ],
    order: ['-n', 'a'],
  });
});

test('a measure is a name, or a function of a path or of an expression', () => {
  for (const [text, measure] of Object.entries({
    delay: 'delay',
    'Price (USD)': 'Price (USD)',
    '"sum(x)"': 'sum(x)',
    'worst=max(dep_delay)': { name: 'worst', function: 'max', of: 'dep_delay' },
    'COUNT(*)': { function: 'count' },
    'count-distinct(Size (cm))': { function: 'count-distinct', of: 'Size (cm)' },
    'sum(ex:part?/ex:cost)': { function: 'sum', of: 'ex:part?/ex:cost' },
    'sum("a ?b")': { function: 'sum', of: 'a ?b' },
    'n = avg(IF(?a = ")", 1, 0))': { name: 'n', function: 'avg', expression: 'IF(?a = ")", 1, 0)' },
  }))
    assert.deepEqual(tableOfFlags({ measure: [text] }), { measures: [measure] }, text);
  assert.throws(() => tableOfFlags({ measure: ['a=maks(b)'] }), /Nearest: max/);
});

test('a condition is a key, a list of keys or a range', () => {
  for (const [keys, condition] of Object.entries({
    'St. Louis': 'St. Louis',
    'UA, AA': ['UA', 'AA'],
    '<500,>=1500,(unknown)': ['<500', '>=1500', '(unknown)'],
    '"Portland, OR","a..b","",5"': ['Portland, OR', 'a..b', '', '5"'],
    '-1.5..2.5': { from: '-1.5', to: '2.5' },
    '2013-06..': { from: '2013-06' },
    '.."Inc."': { to: 'Inc.' },
  }))
    assert.deepEqual(tableOfFlags({ where: [`a.b=${keys}`] }).where, { 'a.b': condition }, keys);
});

test('a condition that could be read in two ways, or in none, is refused', () => {
  for (const where of [
    'a',
    'a=',
    'a=1,',
    'a=..',
    'a=1..2,5',
    'a=1..2..3',
    'a=1...2',
    'a>=5',
    'a!=5..7',
  ])
    assert.throws(() => tableOfFlags({ where: [where] }), { code: 'syntax' }, where);
  assert.throws(() => tableOfFlags({ where: ['a=1', 'a=2'] }), /two conditions/);
});
