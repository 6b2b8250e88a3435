import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { folderWith, quadcube, serve } from '../support/command-line.js';
import { BY_MONTH, SALES } from '../support/sales.js';

const MONTHS = '--by time.month --totals --format csv';

/** `run` takes a command line without quotes, and any further arguments as they are. */
function workplace(t, more = {}) {
  const cwd = folderWith(t, { ...SALES, ...more });
  const run = (line, ...rest) => quadcube([...line.split(' '), ...rest], { cwd });
  const output = async (...given) => {
    const { status, stdout, stderr } = await run(...given);
    assert.equal(status, 0, stderr);
    return stdout;
  };
  return { cwd, run, output };
}

describe('cubes on the command line', { concurrency: 2 }, () => {
  test('for people, a table has labels, aligned and rounded numbers, and marked totals', async (t) => {
    const flags = '--by time.month,place.shop --measure sold,mean=avg(?sold/3) --totals';
    assert.equal(
      await workplace(t).output(`table --cube cube.yaml --format table ${flags}`),
      `time_month  place_shop  place_shop_label   sold     mean
----------  ----------  ----------------  -----  -------
2024-01     n1          North                10    1.667
2024-01     s1          Süd                   2    0.667
2024-01     (total)                          12    1.333
2024-02     s1          Süd               1,200  400.000
2024-02     (total)                       1,200  400.000
(total)     (total)                       1,212  101.000
(6 rows)
`,
    );
  });

  test('a request in a file, its query and a job give the same table', async (t) => {
    const table = { by: ['time.month'], totals: true };
    const { output } = workplace(t, {
      'request.yaml': 'by: [time.day]\ntotals: true',
      'job.json': JSON.stringify({
        steps: [{ operator: 'merge', levels: { time: 'month' } }],
        table,
      }),
    });
    await output('table --cube cube.yaml -f request.yaml --by time.month --explain sparql -o q.rq');
    assert.equal(await output('query --cube cube.yaml -f q.rq --format csv'), BY_MONTH);
    assert.equal(await output('olap job.json --cube cube.yaml --format csv'), BY_MONTH);
  });

  test('with --data, a second run loads nothing, and one with a changed definition rebuilds', async (t) => {
    const { cwd, run, output } = workplace(t);
    const line = `table --cube cube.yaml --data store ${MONTHS}`;
    assert.equal(await output(line), BY_MONTH);
    const again = await run(line);
    assert.equal(again.stdout, BY_MONTH);
    assert.doesNotMatch(again.stderr, /Loaded/);
    writeFileSync(join(cwd, 'cube.yaml'), SALES['cube.yaml'].replace('sum', 'max'));
    assert.match(await output(line), /^,4,1200\r$/m);
  });

  test('a suggestion finds its files from wherever it is written', async (t) => {
    const { cwd, output } = workplace(t);
    mkdirSync(join(cwd, 'elsewhere'));
    await output('cube suggest sales.csv shops.csv -o elsewhere/cube.yaml');
    assert.match(readFileSync(join(cwd, 'elsewhere/cube.yaml'), 'utf8'), /#[^]*\.\.\/sales\.csv/);
    const line = 'table --cube elsewhere/cube.yaml --measure n=sum(sold) --format csv';
    assert.equal(await output(line), 'n\r\n1212\r\n');
  });

  test('a load warns on standard error, and with --strict stores nothing', async (t) => {
    const { run } = workplace(t, { 'shops.csv': 'id,name,city\nn1,North,Portland\n' });
    const strict = await run('load --data store --cube cube.yaml --strict');
    assert.deepEqual([strict.status, /strict/.test(strict.stderr)], [1, true]);
    const { status, stderr } = await run('load --data store --cube cube.yaml');
    assert.match(stderr, /^Warning: .*s1/m);
    const [, loaded, held] = /Loaded (\d+) [^]* holds (\d+)/.exec(stderr);
    assert.deepEqual([status, loaded], [0, held]);
  });

  test('wrong flags are refused before anything is loaded', async (t) => {
    const { run } = workplace(t);
    for (const [line, message] of [
      ['table --by time.month', /Name the cube/],
      ['table --cube auto', /names no files/],
      ['table missing.csv --where sold>3', /no condition/],
      ['table missing.csv --totals=cubes', /--totals/],
    ]) {
      const { status, stderr } = await run(line);
      assert.match(stderr, message);
      assert.equal(status, 2);
    }
  });

  const skip = spawnSync('bash', ['-c', 'curl --version']).status !== 0 && 'needs bash and curl';
  test('the requests in the start-up text work as they are pasted', { skip }, async (t) => {
    const { cwd } = workplace(t, {
      'cube.yaml': SALES['cube.yaml'].replace('time:', `"it's $HOME":`),
    });
    const { greeting } = await serve(t, ['--cube', 'cube.yaml'], { cwd });
    assert.match(greeting, /place \(shop, city\)\nIts measures: sales, sold/);
    const [table, query] = await Promise.all(
      greeting.match(/curl (.*\\\n)*.*/g).map(async (command) => {
        const options = { program: ['bash', '-ec'], env: { no_proxy: '*' } };
        return (await quadcube([command], options)).stdout;
      }),
    );
    assert.match(table, /^2024-01,3,12\r$/m);
    assert.match(greeting, /GRAPH \?cell \{ \?fact sales:sold/);
    assert.match(query, /\b1200\b/);
  });
});
