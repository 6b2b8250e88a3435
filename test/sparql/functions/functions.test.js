import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createFunctionContext, findFunction } from '#dist/sparql/functions/functions.js';
import { call, text, typed } from '../../support/sample-values.js';
import { XSD } from '../../support/terms.js';

const { integer, decimal, float, double, dateTime, date, duration, dayTimeDuration } = typed;
const [TRUE, FALSE, ERROR] = [typed.boolean(true), typed.boolean(false), undefined];
const EXAMPLE = '<http://example.org/a>';
const NOON = dateTime('2020-02-29T12:34:05.250-05:30');

/** For each function, rows of operands followed by the result. */
const CASES = {
  '+': [
    [integer(Number.MAX_SAFE_INTEGER), integer(2), integer('9007199254740993')],
    [typed.byte(127), typed.byte(1), integer(128)],
    [decimal('0.1'), decimal('0.2'), decimal('0.3')],
    [decimal('1.0'), integer(2), decimal('3.0')],
    [float(16777216), integer(1), float('1.6777216E7')],
    [float('0.1'), double(0), double('1.0000000149011612E-1')],
    [text('1'), integer(1), ERROR],
    [typed.byte(128), integer(1), ERROR],
  ],
  '-': [[integer('9007199254740993'), integer('9007199254740992'), integer(1)]],
  '*': [
    [integer(94906267), integer(94906267), integer('9007199515875289')],
    [integer(-1), integer(0), integer(0)],
    [decimal('1.5'), decimal('-0.02'), decimal('-0.03')],
  ],
  '/': [
    [integer(4), integer(2), decimal('2.0')],
    [integer(-2), integer(3), decimal('-0.666666666666666666666667')],
    [integer(1), decimal('0.0'), ERROR],
    [integer(1), double('-0'), double('-INF')],
    [float(0), integer(0), float('NaN')],
  ],
  'unary-': [
    [double(0), double('-0.0E0')],
    [typed.byte(-128), integer(128)],
  ],
  'unary+': [[text('1'), ERROR]],
  abs: [[decimal('-1.50'), decimal('1.5')]],
  ceil: [
    [decimal('-1.6'), decimal('-1')],
    [double('-0.5'), double('-0.0E0')],
  ],
  floor: [[decimal('-0.1'), decimal('-1')]],
  round: [
    [decimal('2.5'), decimal('3')],
    [decimal('-2.5'), decimal('-2')],
    [float('-2.5'), float('-2.0E0')],
  ],
  '!': [
    [text(''), TRUE],
    [text('a', 'en'), FALSE],
    [float('NaN'), TRUE],
    [decimal('0.00'), TRUE],
    [integer('one'), TRUE],
    [date('never'), ERROR],
    [NOON, ERROR],
    [EXAMPLE, ERROR],
  ],
  '=': [
    [decimal('0.1'), float('0.1'), TRUE],
    [double('0.1'), float('0.1'), FALSE],
    [double('NaN'), double('NaN'), FALSE],
    [integer(1), text('1'), FALSE],
    [integer('one'), integer('one'), TRUE],
    [integer('one'), text('one'), ERROR],
    [integer('one'), text('one', 'en'), FALSE],
    [dateTime('2020-01-01T00:00:00'), dateTime('2019-12-31T23:00:00-01:00'), TRUE],
    [date('2020-01-01'), date('2020-01-01Z'), ERROR],
    [date('2020-01-01Z'), dateTime('2020-01-01T00:00:00Z'), FALSE],
    [dateTime('99999999-12-31T23:00:00-01:00'), dateTime('100000000-01-01T00:00:00Z'), TRUE],
    [duration('P1D'), dayTimeDuration('PT24H'), TRUE],
  ],
  '!=': [
    [double('NaN'), double('NaN'), TRUE],
    [integer('one'), integer(1), ERROR],
  ],
  '<': [
    [text('\uffff'), text('😀'), TRUE],
    [text('a', 'en'), text('b', 'en'), ERROR],
    [EXAMPLE, EXAMPLE, ERROR],
    [FALSE, TRUE, TRUE],
    [decimal('123456789012345.671'), decimal('123456789012345.672'), TRUE],
    [date('2020-01-01'), date('2020-01-02Z'), TRUE],
    [duration('P30D'), duration('P1M'), ERROR],
  ],
  '>=': [
    [double('NaN'), integer(1), FALSE],
    [double('INF'), float('INF'), TRUE],
  ],
  sameterm: [
    [integer('01'), integer(1), FALSE],
    [double('NaN'), double('NaN'), TRUE],
  ],
  str: [
    [integer('01'), text('01')],
    [EXAMPLE, text('http://example.org/a')],
    ['_:b', ERROR],
  ],
  lang: [
    [integer('one'), text('')],
    [EXAMPLE, ERROR],
  ],
  datatype: [
    [typed.short(1), `<${XSD}short>`],
    ['_:b', ERROR],
  ],
  isnumeric: [[typed.byte(1200), FALSE]],
  iri: [
    [text('../c'), text('http://example.org/x/y/z'), '<http://example.org/x/c>'],
    [text('c'), ERROR],
    [text('a> <b'), text('http://example.org/'), ERROR],
    [text('http://example.org/', 'en'), ERROR],
  ],
  strdt: [
    [text('01'), `<${XSD}short>`, typed.short('01')],
    [text('a'), `<${XSD}string>`, text('a')],
    [text('a'), '<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>', ERROR],
  ],
  strlang: [
    [text('a'), text('en-US'), '"a"@en-us'],
    [text('a'), text(''), ERROR],
    [text('a'), text('e"n'), ERROR],
  ],
  strlen: [
    [text('a😀'), integer(2)],
    [integer(1), ERROR],
  ],
  substr: [
    [text('a😀bc', 'en'), integer(2), integer(2), text('😀b', 'en')],
    [text('12345'), integer(0), integer(3), text('12')],
    [text('12345'), integer(2), integer(-3), text('')],
    [text('12345'), decimal('1.5'), decimal('2.6'), text('234')],
    [text('12345'), double('-INF'), double('INF'), text('')],
  ],
  ucase: [[text('straße', 'de'), text('STRASSE', 'de')]],
  strstarts: [
    [text('ab', 'en'), text('a'), TRUE],
    [text('ab'), text('a', 'en'), ERROR],
  ],
  strbefore: [
    [text('ab', 'en'), text(''), text('', 'en')],
    [text('ab', 'en'), text('z'), text('')],
  ],
  strafter: [[text('abab', 'en'), text('a', 'en'), text('bab', 'en')]],
  encode_for_uri: [[text("é (a)*'!~/"), text('%C3%A9%20%28a%29%2A%27%21~%2F')]],
  concat: [
    [text('')],
    [text('a', 'en'), text('"', 'en'), text('a"', 'en')],
    [text('a', 'en'), text('b'), text('c', 'en'), text('abc')],
    [text('a'), integer(1), ERROR],
  ],
  langmatches: [
    [text('en-us'), text('EN'), TRUE],
    [text('eng'), text('en'), FALSE],
    [text(''), text('*'), FALSE],
  ],
  md5: [
    [text('abc'), text('900150983cd24fb0d6963f7d28e17f72')],
    [text('abc', 'en'), ERROR],
  ],
  year: [
    [dateTime('1999-12-31T24:00:00'), integer(2000)],
    [date('-0044-03-15'), integer(-44)],
  ],
  hours: [
    [NOON, integer(12)],
    [date('2020-01-01'), ERROR],
  ],
  minutes: [[NOON, integer(34)]],
  seconds: [
    [NOON, decimal('5.25')],
    [dateTime('2020-01-01T00:00:00'), decimal('0')],
  ],
  timezone: [
    [NOON, dayTimeDuration('-PT5H30M')],
    [dateTime('2020-01-01T00:00:00'), ERROR],
  ],
  tz: [[NOON, text('-05:30')]],
  [`${XSD}string`]: [
    [decimal('1.0'), text('1')],
    [float('0.1'), text('0.1')],
    [double('1e6'), text('1.0E6')],
    [typed.boolean('0'), text('false')],
    ['_:b', ERROR],
  ],
  [`${XSD}boolean`]: [
    [text('1'), TRUE],
    [text('yes'), ERROR],
    [double('NaN'), FALSE],
  ],
  [`${XSD}integer`]: [
    [text(' +01\n'), integer(1)],
    [text('1.0'), ERROR],
    [text('1', 'en'), ERROR],
    [decimal('-2.9'), integer(-2)],
    [double('1e21'), integer(10n ** 21n)],
    [double('INF'), ERROR],
  ],
  [`${XSD}byte`]: [
    [decimal('127.9'), typed.byte(127)],
    [integer(128), ERROR],
  ],
  [`${XSD}decimal`]: [
    [double('1.5e-7'), decimal('0.00000015')],
    [text('1e0'), ERROR],
    [TRUE, decimal('1.0')],
  ],
  [`${XSD}float`]: [[double('1e300'), float('INF')]],
  [`${XSD}double`]: [
    [text('-10.2E3'), double('-1.02E4')],
    [NOON, ERROR],
  ],
  [`${XSD}dateTime`]: [
    [date('2020-01-01Z'), dateTime('2020-01-01T00:00:00Z')],
    [typed.gYear(2020), ERROR],
  ],
  [`${XSD}date`]: [[NOON, date('2020-02-29-05:30')]],
  [`${XSD}dayTimeDuration`]: [[duration('P1Y2D'), dayTimeDuration('P2D')]],
};

for (const [name, rows] of Object.entries(CASES)) {
  test(`${name.replace(XSD, 'xsd:')} gives the specified results`, () => {
    for (const row of rows) assert.equal(call(name, row.slice(0, -1)), row.at(-1), row.join(' '));
  });
}

test('BNODE gives one node per name, solution and query', () => {
  const context = createFunctionContext();
  const make = (...operands) => call('bnode', operands, context);
  const names = ['', 'a', ' ', '_32_', '😀'].map((name) => text(name));
  const nodes = [make(), make(), ...names.map((name) => make(name)), call('bnode', [names[1]])];
  assert.equal(make(names[1]), nodes[3]);
  context.solution++;
  nodes.push(make(names[1]));
  assert.equal(new Set(nodes).size, nodes.length);
  for (const node of nodes) assert.match(node, /^_:\w+$/);
});

test('NOW is the moment the context was made for', () => {
  const context = createFunctionContext(new Date(0));
  assert.equal(call('now', [], context), dateTime('1970-01-01T00:00:00.000Z'));
});

test('random functions are volatile and vary', () => {
  for (const name of ['rand', 'uuid', 'struuid']) {
    assert.equal(findFunction(name).volatile, true);
    assert.notEqual(call(name, []), call(name, []));
  }
});

test('an unknown name has no function', () => {
  for (const name of ['constructor', `${XSD}unknown`]) assert.equal(findFunction(name), undefined);
});
