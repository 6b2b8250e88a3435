import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { Transformed } from '#dist/database/transformed.js';
import { JobQueue } from '#dist/engine/jobs/job-queue.js';
import { OPERATORS } from '#dist/olap/job.js';
import { skip } from '../support/browser.js';
import { database, datasetWith, downloaded, open, rowsIn } from '../support/console.js';
import { EX, until } from '../support/http-server.js';
import { SALES } from '../support/sales.js';

const linkWith = (...steps) =>
  `#operators?${new URLSearchParams({ steps: JSON.stringify(steps) })}`;

describe('jobs', { skip }, () => {
  test('slice, roll up, see the change, and query the result', async (t) => {
    const { page, server } = await open(t, '#cube');
    t.after(() => database.dropDataset('north'));
    await page.button('Slice to north').click();
    await page.button('roll-up').click();
    const step = page.group('Step 2');
    await step.getByLabel('place').selectOption('Region');
    await step.getByLabel('time').selectOption('AllTimes');
    await page.button('Run job').click();
    await page.group('abstraction').getByRole('alert').waitFor();

    const field = (name) => step.getByRole('combobox', { name, exact: true });
    await field('abstraction').selectOption('group-by-properties');
    await field('groupingProperties').fill('ex:reason');
    await field('groupingPredicate').fill("urn:it's");
    await step.getByRole('button', { name: 'More:' }).click();
    await field('property').first().fill('ex:hours');
    await field('function').selectOption('sum');
    await page.button('Run job').click();
    await page.button('north · always +11 −0').waitFor();
    await page.locator('svg .node.added', { hasText: /13$/ }).waitFor();
    await page.button('fjord · monday +0 −9').click();
    await until(async () => (await page.locator('svg g.removed .edge').count()) === 9);

    await page.button('Copy as curl').click();
    const env = { ...process.env, no_proxy: '*' };
    const curl = await promisify(execFile)('sh', ['-c', await page.clipboard()], { env });
    assert.equal(curl.stdout, await downloaded(page, page.button('TriG')));

    await page.getByLabel('Name of the dataset').fill('north');
    await page.button('Keep as a dataset').click();
    await page.button('Query it').click();
    await page.waitForURL(/#query/);
    await page.run(`SELECT ?hours { GRAPH ?g { ?group <${EX}hours> ?hours } }`);
    await page.sees('1 row');
    assert.deepEqual(await rowsIn(page.getByRole('region', { name: 'Results' })), [['1', '13']]);
    await page.goBack();
    await page.button('Start over').click();
    await until(async () => (await server.get('/jobs')).json.length === 0);
  });

  test('every operator has a form, which can hold its example', async (t) => {
    const { page } = await open(t, '#operators');
    for (const operator of Object.keys(OPERATORS)) {
      await page.button(operator).click();
      await page.group('Step 1').waitFor();
      if (await page.button('Fill in an example').isVisible()) {
        await page.button('Fill in an example').click();
        await page.button('Run job').click();
        await page.group('Result').waitFor();
      }
      await page.button('Start over').click();
    }
  });

  test('a cube is built anew from a written definition, and warnings stand beside the result', async (t) => {
    await datasetWith(t, 'sales', { name: 'sales.csv', content: SALES['sales.csv'] });
    const { page } = await open(t, '#operators?dataset=sales');
    await page.button('build-cube').click();
    const definition = page.getByRole('textbox', { name: 'definition' });
    await definition.fill('facts: sales\ndimensions: { size: { number: sould, bins: [3] } }');
    await page.button('Run job').click();
    await page.group('definition').getByText('Nearest: sold').waitFor();
    await definition.fill('facts: sales\ndimensions: { size: { number: sold, bins: [3] } }');
    await page.button('reify').click();
    await page.getByRole('button', { name: 'More:' }).click();
    await page.getByRole('combobox', { name: 'predicate' }).fill('urn:absent');
    await page.button('Run job').click();
    await page.group('Result').getByText('selected nothing').waitFor();
  });
});

describe('the forms of a job', { skip }, () => {
  test('a refusal is shown at its field, which gets the focus', async (t) => {
    const aggregates = [
      null,
      { property: 'ex:hours', function: 'sum' },
      { property: 'typo:x', function: 'sum' },
    ];
    const { page } = await open(
      t,
      linkWith({ operator: 'infer' }, { operator: 'aggregate', aggregates }),
    );
    await page.button('Run job').click();
    await page.group('aggregates').getByRole('alert').waitFor();
    const focused = page.locator(':focus');
    assert.equal(await focused.inputValue(), 'typo:x');
    await page.passesAxe();
    await focused.fill('ex:reason');
    await page.getByRole('alert').waitFor({ state: 'detached' });
  });

  test('infer with every rule unticked is refused', async (t) => {
    const { page } = await open(t, linkWith({ operator: 'infer' }));
    const ticked = page.group('rules').getByRole('checkbox', { checked: true });
    await ticked.first().waitFor();
    while ((await ticked.count()) > 0) await ticked.first().click();
    await page.reload();
    await page.button('Run job').click();
    await page.group('rules').getByText('It names no rule').waitFor();
  });

  test('a number is read with either decimal mark, or else refused', async (t) => {
    const { page, server } = await open(t, linkWith({ operator: 'pagerank', damping: 0.85 }));
    const damping = page.getByRole('textbox', { name: 'damping' });
    for (const [text, problem] of [
      ['1e', 'That is no number'],
      ['1e999', 'That is no number'],
      ['1,000', 'Write 1000 or 1.000'],
    ]) {
      await damping.fill(text);
      await damping.press('Enter');
      await page.group('damping').getByText(problem).waitFor();
    }
    assert.deepEqual((await server.get('/jobs')).json, []);
    for (const [text, number] of [
      ['0,5', 0.5],
      ['0.05', 0.05],
      ['1e-2', 0.01],
    ]) {
      await damping.clear();
      await damping.pressSequentially(text);
      const [sent] = await Promise.all([page.waitForRequest(/olap$/), damping.press('Enter')]);
      assert.deepEqual(sent.postDataJSON().steps, [{ operator: 'pagerank', damping: number }]);
      await page.button('Cancel').waitFor({ state: 'detached' });
    }
  });

  test('a double click removes one step or item, and adds one', async (t) => {
    const step = (...properties) => ({ operator: 'degrees', properties });
    const { page } = await open(
      t,
      linkWith(step('ex:a'), step('ex:b', 'ex:c', 'ex:d'), step('ex:e')),
    );
    await page.button('Remove step').first().dblclick();
    await page.button('Remove from properties').first().dblclick();
    await page.button('triangles').dblclick();
    const steps = JSON.parse(new URLSearchParams(page.url().split('?')[1]).get('steps'));
    assert.deepEqual(steps, [step('ex:c', 'ex:d'), step('ex:e'), { operator: 'triangles' }]);
  });

  test('a link with steps that no form can hold shows them all the same', async (t) => {
    const { page } = await open(
      t,
      linkWith({ operator: 'degrees', properties: 'ex:p' }, { operator: 'constructor' }),
    );
    await page.sees('This server has no such operator.');
    assert.equal(await page.getByRole('textbox', { name: 'properties' }).inputValue(), '"ex:p"');
  });
});

describe('the result of a job', { skip }, () => {
  const LINKS = `PREFIX : <${EX}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :hub rdfs:label "The <b>hub" ; :to :near . :near rdfs:label "Nearby" ; :to :far . :x :to :y .
    ${Array.from({ length: 60 }, (_, i) => `:n${i} :to :hub .`).join(' ')}`;

  test('analytics are ranked with names, and can be run by keyboard', async (t) => {
    await datasetWith(t, 'links', { content: LINKS, format: 'turtle' });
    const { page } = await open(t, '#operators?dataset=links');
    await page.button('degrees').waitFor();
    await page.button('degrees').press('Enter');
    await page.button('shortest-paths').press('Enter');
    await page.getByRole('combobox', { name: 'from' }).fill('hub');
    await page.sees('Found');
    await page.button('The <b>hub').press('Enter');
    await page.button('Run job').press('Enter');

    const ranking = (step) => page.group(`Ranking of step ${step}`);
    for (const step of [1, 2]) await ranking(step).getByText('Nearby').first().waitFor();
    assert.deepEqual((await rowsIn(ranking(1))).slice(0, 2), [
      ['1', 'The <b>hub', '61'],
      ['2', 'Nearby', '2'],
    ]);
    assert.deepEqual(
      (await rowsIn(ranking(2))).map((row) => row.slice(2)),
      [
        ['0', ''],
        ['1', 'The <b>hub'],
        ['2', 'Nearby'],
      ],
    );
    await page.passesAxe();
    await page.button('Next page of the ranking').press('Enter');
    await page.sees('51–65 of 65');
    await ranking(1).getByRole('cell', { name: '65', exact: true }).waitFor();
    const csv = await downloaded(page, ranking(1).getByRole('button', { name: 'CSV' }));
    assert.equal(csv.split('\r\n').length, 67);

    await page.button('Start over').click();
    await page.button('components').click();
    await page.button('Run job').click();
    await ranking(1).getByRole('table').waitFor();
    assert.deepEqual(
      (await rowsIn(ranking(1))).map((row) => row[2]),
      ['63', '2'],
    );
  });

  test('Keep saves what is shown though the source has changed, or else follows the source', async (t) => {
    const source = await datasetWith(t, 'moving', { content: '<urn:a> <urn:p> <urn:b> .' });
    const { page } = await open(t, `${linkWith({ operator: 'degrees' })}&dataset=moving`);
    await page.button('Run job').click();
    await page.group('Result').waitFor();
    await source.update('INSERT DATA { <urn:c> <urn:p> <urn:d> }');
    await page.button('Keep as a dataset').dblclick();
    await page.sees('Kept as “moving-degrees”.');
    assert.equal(database.dataset('moving-degrees').describe().quads, 3);

    await page.button('Keep again').click();
    await page.getByLabel('Name of the dataset').fill('moving');
    await page.sees('A dataset has this name already.');
    await page.getByLabel('Name of the dataset').fill('following');
    await page.getByLabel('Live').check();
    await page.button('Keep as a dataset').click();
    await page.sees('which follows every write to “moving”');
    await source.update('INSERT DATA { <urn:e> <urn:p> <urn:f> }');
    await database.dataset('following').refresh();
    assert.equal(database.dataset('following').describe().quads, 9);
  });

  test('Keep can be cancelled, and says so if that came too late', async (t) => {
    await datasetWith(t, 'held', { content: '<urn:a> <urn:p> <urn:b> .' });
    const { page, server } = await open(t, `${linkWith({ operator: 'degrees' })}&dataset=held`);
    await page.button('Run job').click();
    const { keep } = Transformed.prototype;
    let isTooLate = false;
    t.mock.method(Transformed.prototype, 'keep', async function (name, { signal }) {
      await once(signal, 'abort');
      return keep.call(this, name, isTooLate ? {} : { signal });
    });
    const exists = () => database.datasets().some(({ name }) => name === 'held-degrees');
    for (const told of ['Cancelled. Nothing was stored.', 'It was too late to cancel.']) {
      await page.button('Keep as a dataset').click();
      await until(async () =>
        (await server.get('/queries')).json.some(({ text }) => text.endsWith('/keep')),
      );
      await page.button('Cancel').click();
      await page.sees(told);
      assert.equal(exists(), isTooLate);
      isTooLate = true;
    }
  });

  test('a running job outlasts another page, another dataset and a reload', async (t) => {
    await datasetWith(t, 'other', { content: '<urn:a> <urn:p> <urn:b> .' });
    const { enqueue } = JobQueue.prototype;
    const gate = new EventEmitter();
    t.mock.method(JobQueue.prototype, 'enqueue', function (work, signal) {
      return enqueue.call(this, () => once(gate, 'open', { signal }).then(work), signal);
    });
    const { page, server } = await open(t, linkWith({ operator: 'triangles' }));
    const statuses = async () =>
      (await server.get('/jobs')).json.map(({ status }) => status).join();
    await page.button('Run job').click();
    await page.sees('Waiting for its turn');
    await page.button('Cancel').click();
    await until(async () => (await statuses()) === 'cancelled');

    await page.button('Run job').dblclick();
    await until(async () => (await statuses()) === 'cancelled,queued');
    await page.link('Query').click();
    await page.getByLabel('Dataset', { exact: true }).selectOption('other');
    await page.reload();
    await page.getByLabel('Dataset', { exact: true }).selectOption('default');
    await page.link('Operators').click();
    await page.sees('Waiting for its turn');
    gate.emit('open');
    await page.group('Ranking of step 1').waitFor();
    assert.equal(await statuses(), 'cancelled,succeeded');
  });

  test('a reader runs a job, and is not offered to keep it', async (t) => {
    const { page } = await open(t, linkWith({ operator: 'degrees' }), { readOnly: true });
    await page.button('Run job').click();
    await page.group('Ranking of step 1').getByRole('table').waitFor();
    assert.equal(await page.button('Keep as a dataset').count(), 0);
  });
});
