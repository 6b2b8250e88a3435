import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tableReader } from '../../support/read-table.js';

const read = tableReader();

/** How many rows stay, the sum of the last column, and the warnings. */
async function totals(lines) {
  const { rows, codes } = await read(lines.replaceAll('/', '\n'));
  return [rows.length, rows.reduce((sum, row) => sum + Number(row.at(-1)), 0), ...codes];
}

test('rows that add up as totals are left out', async () => {
  const tables = {
    'r,c,n/E,a,1/E,b,2/E Total,,3/W,a,4/W,b,8/W Total,,12/Grand Total,,15': [4, 15],
    'r,c,n/E,a,1/E,b,2/E,All,3/W,a,4/W,b,8/W,All,12/All,a,5/All,b,10/All,All,15': [4, 15],
    'y,sex,n/2020,f,1/2021,f,2/2020,m,4/2021,m,8/2020,Total,5/2021,Total,10': [4, 15],
    'film,n/Total Recall,5/Up,7/Heat,9/Total,21': [3, 21],
    'who,mean,n/a,1.5,2/b,2.5,3/TOTAL:,2,5': [2, 5],
    'who,n/a,1000/b,2000/Total,3001': [2, 3000],
    'year,n/2020,1/2021,2/Total,70': [2, 3],
  };
  for (const [lines, expected] of Object.entries(tables))
    assert.deepEqual(await totals(lines), [...expected, 'total-rows'], lines);
});

test('a total does not decide the type of its column', async () => {
  const { types, warnings, table } = await read('day,n\n2021-01-01,1\nAll,3\n2021-01-02,2\n');
  assert.deepEqual(
    [types, [...table.lines]],
    [
      ['date', 'integer'],
      [2, 4],
    ],
  );
  assert.equal(warnings[0].example, '"All" in line 3');
});

test('a row that is called a total and does not add up stays, with a warning', async () => {
  assert.deepEqual(await totals('firm,n/BP,5/Shell,7/Total,9'), [3, 21, 'possible-total-rows']);
});

test('a total under any other name stays, and warns if its digits rule out chance', async () => {
  const warned = 'possible-total-rows';
  const tables = {
    'who,n/a,1200/b,345/c,1000/Benelux,2545': [4, 5090, warned],
    'who,x,n/Union,9000,9000/North,2001,3004/a,500,1001/b,700,1001/c,800,1001': [5, 15007, warned],
    'who,n/a,1/b,2/c,3/d,6': [4, 12],
    'who,n/a,1000/b,2000/c,3000/d,6000': [4, 12000],
    'who,n/a,1200/b,345/c,1000/d,2546': [4, 5091],
  };
  for (const [lines, expected] of Object.entries(tables))
    assert.deepEqual(await totals(lines), expected, lines);
});

test('a small last row without a label that is a sum stays, with a warning', async () => {
  assert.deepEqual(await totals('who,n/a,10/b,20/c,30/,60'), [4, 120, 'possible-total-rows']);
});

test('what may be a note, an average or a further table stays, with a warning', async () => {
  const tables = {
    'who,x,n/Chad,a,1/Peru,b,2/United Arab Emirates,,': [3, 3, 'possible-notes'],
    'who,n/a,1/b,3/Average,2': [3, 6, 'possible-total-rows'],
    'shop,n/a,1/b,2//region,staff/c,4': [4, 7, 'stacked-tables', 'stray-words'],
  };
  for (const [lines, expected] of Object.entries(tables))
    assert.deepEqual(await totals(lines), expected, lines);
});

test('a small table is found between more titles and notes than it has rows', async () => {
  const tables = [
    'Table 7/People;;/year;m;n/2020;1;2/2021;3;4/______/© Office, 2024/As of: January',
    'Report:,Sales/Year:,2021/shop,n/a,2/b,4/Note,figures are provisional',
    'Sales/shop,n/a,2/b,4/Prepared by Ann',
  ];
  for (const lines of tables)
    assert.deepEqual(await totals(lines), [2, 6, 'lines-above-header', 'table-notes'], lines);
  assert.deepEqual(await totals('Sales report//n/2/4'), [2, 6, 'lines-above-header']);
});

test('ordinary rows are neither totals nor notes', async () => {
  const tables = {
    'who,n/a,1/b,2/c,3': [3, 6],
    'film,by,n/Up,x,1/Heat,y,2/Total Recall,z,3': [3, 6],
    'age,n/All,1/All,2/All,3': [3, 6],
    'who,x,n/Sri Lanka,a,1/Peru,b,2/New Zealand,,': [3, 3],
    'grade,n/Good,1/Poor,2/Average,9': [3, 12],
    'film,n/Alien: Covenant,1/Up,2/Dune: Part Two,': [3, 3],
    'id,n/1,5//2,': [2, 5],
    '#,who,n/1,a,5/2,b,6': [2, 11],
  };
  for (const [lines, expected] of Object.entries(tables))
    assert.deepEqual(await totals(lines), expected, lines);
});

test('a short row warns, and a long one is refused', async () => {
  const { rows, warnings } = await read('a,b,c\nx,1,2\ny,3\nz,4,5\n');
  assert.deepEqual(rows[1], ['y', '3', null]);
  assert.deepEqual([warnings[0].code, warnings[0].example], ['short-rows', '"y, 3" in line 3']);
  await assert.rejects(read('who,n\nAnn,1\nDoe, J,2\n'), {
    message: /t\.csv at line 3: the row has more cells than the 2 of the header/,
  });
  await assert.rejects(read('who,n\nAnn,1,5\nBo,2,5\n'), /line 2: the row has more cells/);
});
