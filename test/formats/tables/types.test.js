import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableReader } from '../../support/read-table.js';

const read = tableReader();

/** Reads cells, given with `|` between them, as a column `v`. Gives type, values and warnings in one text. */
async function column(cells, settings, options) {
  const lines = cells.split('|').map((cell) => `r,"${cell}"\n`);
  const { types, rows, codes } = await read(`k,v\n${lines.join('')}`, settings, options);
  return [types[1], rows.map((row) => row[1]).join('|'), ...codes].join(' ');
}

async function check(cases, settings, options) {
  for (const [cells, expected] of Object.entries(cases))
    assert.equal(await column(cells, settings, options), expected, cells);
}

const declared = (setting) => ({ columns: { v: setting } });

test('numbers are exact, however they are written', () =>
  check({
    '1|-2|+3|-0|9223372036854775807': 'integer 1|-2|3|0|9223372036854775807',
    '1.50|2|.5|0.1234567890123456789012': 'decimal 1.5|2|0.5|0.1234567890123456789012',
    '1.234|2.500': 'decimal 1.234|2.5',
    '1,5|1.234,50|1 000': 'decimal 1.5|1234.5|1000',
    "1,234|1,234,567|12,34,567|1'000": 'integer 1234|1234567|1234567|1000',
    '$1,234|-$5|$-6|($7)|$ (8)|9': 'integer 1234|-5|-6|-7|-8|9',
    '5,20 €|−1,00\u00a0€|3,50- €': 'decimal 5.2|-1|-3.5',
    '12.5%|100 %|0': 'decimal 0.125|1|0',
    '1e3|2.5|-inf': 'double 1.0E3|2.5E0|-INF',
    'TRUE|false|NA': 'boolean true|false|',
  }));

test('codes stay text', async () => {
  const codes = ['00501|10001', '12345678901234567890|1', '+4930123456|+4940123456', '5+|5-|5'];
  codes.push('12_3_4|1_2_3', '1.2.10|1.3.11', '10-11-12|11-12-13', '2021-03|2021-04', 'yes|no');
  for (const cells of codes) assert.equal(await column(cells), `string ${cells}`);
});

test('dates are read in any usual spelling, and stay as written', () =>
  check({
    '2021-03-04|2021/3/5|6 Mar 2021|March 7th, 2021|08MAR2021|9. März 2021':
      'date 2021-03-04|2021-03-05|2021-03-06|2021-03-07|2021-03-08|2021-03-09',
    '03/04/2021|25/04/2021': 'date 2021-04-03|2021-04-25',
    '03/04/2021|4/25/2021': 'date 2021-03-04|2021-04-25',
    '03.04.2021': 'date 2021-04-03',
    '4-Mar-21|31/12/99': 'date 2021-03-04|1999-12-31 two-digit-years',
    '1/31/2021 12:05 AM|2/1/2021': 'dateTime 2021-01-31T00:05:00|2021-02-01T00:00:00',
    '2021-03-14 02:30:00.50|2021-01-31T24:00:00':
      'dateTime 2021-03-14T02:30:00.5|2021-02-01T00:00:00',
    '2021-01-31 23:00:00-05|2021-01-31T23:00+00:00|2021-01-31 23:00:00 UTC':
      'dateTime 2021-01-31T23:00:00-05:00|2021-01-31T23:00:00Z|2021-01-31T23:00:00Z',
  }));

test('what is ambiguous is refused, with the setting that decides it', async () => {
  await assert.rejects(column('5|1,234'), {
    code: 'invalid',
    message: /Column "v" of t\.csv has "1,234" in line 3.* 1234 or 1\.234.*"decimal"/,
  });
  await assert.rejects(read('k;v\na;1.234\n'), /ambiguous/);
  await assert.rejects(column('03/04/2021|05/06/2021'), /"columns\.v\.format" to DD\/MM\/YYYY/);
  assert.equal(await column('5|1,234', { decimal: ',' }), 'decimal 5|1.234');
  assert.equal(await column('5|1,234', { decimal: '.' }), 'integer 5|1234');
});

test('another column may decide what is ambiguous', async () => {
  const { rows } = await read('a;b;c;d\n1.234;2,5;03/04/2021;13/04/2021\n');
  assert.deepEqual(rows, [['1234', '2.5', '2021-04-03', '2021-04-13']]);
  await assert.rejects(read('a,b\n41.123,"1,2"\n'), /Column "a".*ambiguous/);
});

test('a format says how dates are written', async () => {
  const cases = [
    ['DD/MM/YYYY', '03/04/2021|2021-05-06', 'date 2021-04-03|2021-05-06'],
    ['mm/dd/yy', '03/04/21 9:30', 'dateTime 2021-03-04T09:30:00'],
    ['%d.%m.%Y %H:%M', '03.04.2021 09:30', 'dateTime 2021-04-03T09:30:00'],
    ['M/D/YYYY h:mm A', '3/4/2021 1:02 PM', 'dateTime 2021-03-04T13:02:00'],
    ['YYYYMMDD', '20210304', 'date 2021-03-04'],
    ['MMM YYYY', 'Mar 2021', 'date 2021-03-01'],
  ];
  for (const [format, cells, expected] of cases)
    assert.equal(await column(cells, declared({ format })), expected);
  await assert.rejects(column('2021111', declared({ format: 'YYYYMMDD' })), /not a date in the/);
  await assert.rejects(column('1', declared({ format: 'DD/MM' })), /must be a date format/);
});

test('a declared type is taken, or the cell that is not of it is named', async () => {
  await check({ '007|12 kg|3.0': 'integer 7|12|3' }, declared({ type: 'integer' }));
  await check({ '1.50|NA': 'string 1.50|NA' }, declared({ type: 'string' }));
  await check({ 'yes|0': 'boolean true|false' }, declared({ type: 'boolean' }));
  await assert.rejects(column('1|2.5', declared({ type: 'integer' })), /"2\.5" in line 3, which/);
  await assert.rejects(column('1', { columns: { vv: {} } }), /Unknown column vv\. Nearest: v, k/);
});

test('NA is missing among values and in links, and a word in a text', async () => {
  await check({
    '1|NA|N/A|NULL|#N/A|-|': 'integer 1||||||',
    'NA|None|ZA': 'string NA|None|ZA',
    'NA|NA': 'string | only-missing-words',
  });
  await check({ 'NA|ZA': 'string |ZA' }, { linked: ['v'] });
  await check({ 'NA|ZA': 'string NA|ZA' }, { linked: ['v'], missing: [] });
  await check(
    { 'NA|ZA|x': 'string NA|ZA|', '1.5|-99.0|NA': 'decimal 1.5||' },
    { missing: ['x', '-99'] },
  );
});

test('a word that is kept in one column and missing in another warns', async () => {
  const text = 'land,n\nNA,1\nZA,NA\n';
  const { table, codes } = await read(text);
  assert.deepEqual([codes, table.columns[0].keptWords], [['missing-word-kept'], ['NA']]);
  assert.deepEqual((await read(text, { missing: ['NA'] })).codes, []);
  assert.deepEqual((await read(text, { columns: { land: { type: 'string' } } })).codes, []);
});

test('strays are never passed over in silence, and none with a digit is lost', async () => {
  await check({
    '1|2|tbd|#DIV/0!|3': 'integer 1|2|||3 stray-words',
    '1|2|about 3': 'string 1|2|about 3 mixed-column',
    '1.5|2,5': 'string 1.5|2,5 mixed-column',
    '13/01/2021|01/13/2021': 'string 13/01/2021|01/13/2021 mixed-column',
    '2021-02-27|2021-02-28|2021-02-29': 'string 2021-02-27|2021-02-28|2021-02-29 mixed-column',
    '$1|€2': 'string $1|€2 mixed-units',
    '5%|6': 'string 5%|6 mixed-units',
  });
  await check({ '1|2|X': 'string 1|2|X' }, { key: 'v' });
});

test('a stored type is taken where the values fit it', async () => {
  const cases = [
    ['decimal', '1|1e-3', 'decimal 1|0.001'],
    ['double', '1', 'double 1.0E0'],
    ['string', '1.50', 'string 1.50'],
    ['integer', '2.0', 'integer 2'],
    ['integer', '2.5', 'decimal 2.5'],
    ['integer', 'x', 'string x'],
    ['date', 'NA', 'date '],
    ['dateTime', '2021-03-04', 'dateTime 2021-03-04T00:00:00'],
  ];
  for (const [type, cells, expected] of cases)
    assert.equal(await column(cells, {}, { stored: { v: type } }), expected);
});
