import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableReader } from '../../support/read-table.js';

const read = tableReader();

const CLEAN = 'city,day,sold\nKöln,2021-03-04,1234.5\n"Paris, 5€",2021-03-25,-20.75\nRome,,7\n';
const ROWS = [
  ['Köln', '2021-03-04', '1234.5'],
  ['Paris, 5€', '2021-03-25', '-20.75'],
  ['Rome', null, '7'],
];
const separated = (separator) => CLEAN.replace(/,(?! )/g, separator);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replaceAll('€', '\x80'), 'latin1');

const SPELLINGS = {
  semicolons: [separated(';')],
  'decimal commas': [separated(';').replaceAll('"', '').replaceAll('.', ',')],
  tabs: [separated('\t')],
  bars: [separated('|')],
  'padded cells': [separated(' , ')],
  'a tab after each comma': [separated(',\t')],
  'a sep= line': [`sep=^\r\n${separated('^')}`],
  'a byte-order mark': [`\ufeff${CLEAN}`],
  'UTF-16': [utf16(`\ufeff${separated('\t')}`)],
  'UTF-16 without a mark': [utf16(CLEAN).swap16()],
  'Windows-1252': [windows1252(CLEAN)],
  'separate accents': [CLEAN.normalize('NFD')],
  CRLF: [CLEAN.replaceAll('\n', '\r\n')],
  CR: [CLEAN.replaceAll('\n', '\r')],
  'no last line end': [CLEAN.trim()],
  'empty rows': [`\n${CLEAN.replaceAll('\n', '\n,,\n \n')}\x1a`],
  'trailing separators': [CLEAN.replaceAll('\n', ',,\n')],
  'trailing separators below the header': [CLEAN.replace(/(?<=\d)\n/g, ',\n')],
  'a title': [`Sales\n${CLEAN}`, 'lines-above-header'],
  'a padded title': [`Sales,,\n,,\n${CLEAN}`, 'lines-above-header'],
  'a title with a comma': [`Sales, by city\n${separated(';')}`, 'lines-above-header'],
  'export details': [`Sales\nRows,3\nBy,Ann\n${CLEAN}`, 'lines-above-header'],
  'details set apart': [
    `"Source","Shop",\n\n"Updated","2024-01-31",\n\n${CLEAN}`,
    'lines-above-header',
  ],
  comments: [`# Sales, in euros\n# By: Ann\n${CLEAN}`, 'lines-above-header'],
  'group names': [`Where,What,\n${CLEAN}`, 'lines-above-header'],
  units: [CLEAN.replace('\n', '\n,,(EUR)\n'), 'units-row'],
  'a repeated header': [CLEAN.replace('Rome', '\ufeffcity,day,sold\nRome'), 'repeated-header'],
  notes: [`${CLEAN}\nSource: shop, till, book, and others\nprovisional\n`, 'table-notes'],
  'padded notes': [`${CLEAN},,\nAll figures are provisional,,\n`, 'table-notes'],
  'a total': [`${CLEAN}Total,,"1,220.75"\n`, 'total-rows'],
  'a total on top': [CLEAN.replace('\n', '\nAll,,1220.75\n'), 'total-rows'],
  'a total without a label': [`${CLEAN},,1220.75\n`, 'total-rows'],
};

for (const [name, [content, ...codes]] of Object.entries(SPELLINGS)) {
  test(`a file with ${name} gives the clean file's table`, async () => {
    const { table: clean } = await read(CLEAN);
    for (const chunkBytes of [undefined, 5]) {
      const result = await read(content, {}, { chunkBytes });
      assert.deepEqual(result.rows, ROWS);
      assert.deepEqual(result.table.columns, clean.columns);
      assert.deepEqual(result.codes, codes);
    }
  });
}

test('Windows-1252 may first show after megabytes of ASCII', async () => {
  const { table, rows, codes } = await read(
    windows1252(`a,b\n${`${'x'.repeat(200)},1\n`.repeat(11_000)}café,2\n`),
  );
  assert.deepEqual([rows.at(-1), table.lines.at(-1), codes], [['café', '2'], 11_002, []]);
});

test('an encoding that is not Western warns', async () => {
  const { warnings } = await read(Buffer.from('a,b\n\xcc\xee\xf1\xea\xe2\xe0,1\n', 'latin1'));
  assert.equal(warnings[0].code, 'doubtful-encoding');
  assert.match(warnings[0].example, /line 2/);
});

test('quotes enclose line breaks, and are plain characters inside a cell', async () => {
  const { rows, table } = await read('a,b\r\n"x\r\n""y""",5" pipe\r\n"Big" Jim,z\r\n');
  assert.deepEqual(rows, [
    ['x\n"y"', '5" pipe'],
    ['"Big" Jim', 'z'],
  ]);
  assert.deepEqual([...table.lines], [2, 4]);
});

test('a quote that is never closed is refused in CSV, and a character in TSV', async () => {
  const text = 'a,b\nw,1\n"x,2\n"y",3\n';
  await assert.rejects(read(text), { code: 'syntax', message: /t\.csv at line 3: .*quote/ });
  const { rows, codes } = await read(text.replaceAll(',', '\t'));
  assert.deepEqual([rows.map(([a]) => a), codes], [['w', '"x', 'y'], ['stray-quotes']]);
});

test('empty and repeated headers get names of their own', async () => {
  const { headers, codes } = await read(',a,a,a_2,,\n1,2,3,4,5,\n');
  assert.deepEqual(headers, ['column1', 'a', 'a_3', 'a_2', 'column5']);
  assert.deepEqual(codes, ['renamed-columns']);
});

test('a table of one column keeps its commas', async () => {
  assert.deepEqual((await read('sold\n1,5\n2,25\n')).rows, [['1.5'], ['2.25']]);
  assert.deepEqual((await read('who\nAnn\nDoe, J\nBo\nCy\n')).rows[1], ['Doe, J']);
});

test('a separator that is not looked for warns, and can be set', async () => {
  const text = 'a b\n1 2\n3 4\n';
  assert.deepEqual((await read(text)).codes, ['one-column']);
  assert.deepEqual((await read(text, { separator: ' ' })).rows[1], ['3', '4']);
  await assert.rejects(read(text, { separator: '::' }), /one ASCII character/);
});

test('a first line of values warns, and years as headers do not', async () => {
  const { rows, codes } = await read('a,1.5\nb,2\na,1.5\n');
  assert.deepEqual([rows.length, codes], [2, ['header-like-row']]);
  assert.deepEqual((await read('land,2019,2020\nx,5,6\n')).codes, []);
});

test('a header alone is an empty table, and what is no table is refused', async () => {
  const { headers, rows, codes } = await read('a;b');
  assert.deepEqual([headers, rows, codes], [['a', 'b'], [], []]);
  await assert.rejects(read('\n \n'), /t\.csv is empty/);
  await assert.rejects(read(Buffer.alloc(99, 1)), /is no text/);
});

test('reading obeys the limit on a line and the signal', async () => {
  const options = { limits: { maxTermLength: 50 } };
  for (const chunkBytes of [undefined, 8])
    await assert.rejects(
      read(`a,b\n${'x'.repeat(300)},1\n`, {}, { ...options, chunkBytes }),
      /maxTermLength/,
    );
  await assert.rejects(read(CLEAN, {}, { signal: AbortSignal.abort() }), { name: 'AbortError' });
});
