// Sends every method of every route in the table, with every kind of token. Besides the status that
// the table asks for, it checks what no table can get wrong for it: which datasets changed, and
// which names and data an answer gave away. A new route needs nothing here.
import assert from 'node:assert/strict';
import { Agent, request } from 'node:http';
import { after, test } from 'node:test';
import { NEEDS } from '#dist/http/access/authorize.js';
import { ROUTES } from '#dist/http/routes.js';
import { templateOf } from '../../scripts/openapi.js';
import { folderWith } from '../support/command-line.js';
import { OPERATIONS, exampleBodies } from '../support/contract.js';
import { answerTo, search, serve, testDatabase, until } from '../support/http-server.js';
import { basic, bearer, secretOf, tokensWith } from '../support/tokens.js';

const [NONE, READ, WRITE, ADMIN] = [0, 1, 2, 3];
const DATASETS = ['default', 'team-alpha', 'omega'];
/** One that a pattern fits, and one that none does. */
const MISSING = ['team-void', 'void'];

const TOKENS = tokensWith({
  reader: ['read:team-alpha'],
  writer: ['write:team-alpha'],
  keeper: ['admin:team-alpha'],
  'other-reader': ['read:omega'],
  'other-writer': ['write:omega'],
  'other-keeper': ['admin:omega'],
  pattern: ['write:team-*', 'read:default'],
  root: ['admin'],
});

/** What each may do is stated again, and not asked of the server. `*` is for all other names. */
const CLIENTS = [
  ['no token', {}, {}],
  ['a wrong token', bearer('nobody'), {}],
  ['read', bearer('reader'), { 'team-alpha': READ }],
  ['write', basic('writer'), { 'team-alpha': WRITE }],
  ['admin', bearer('keeper'), { 'team-alpha': ADMIN }],
  ['read elsewhere', basic('other-reader'), { omega: READ }],
  ['write elsewhere', bearer('other-writer'), { omega: WRITE }],
  ['admin elsewhere', basic('other-keeper'), { omega: ADMIN }],
  ['a pattern', bearer('pattern'), { 'team-alpha': WRITE, 'team-void': WRITE, default: READ }],
  ['the plain token', bearer('plain'), { '*': ADMIN }],
  ['no token, where anonymous clients read some', {}, { default: READ }, ['read:default']],
];

const isOnDataset = ({ path, perDataset }) => perDataset ?? path.startsWith('/datasets/:name');

const METHODS = ROUTES.flatMap((route) =>
  Object.entries(route.methods).map(([method, [need]]) => ({ ...route, method, need })),
);

test('every route has a right, of a kind that fits its path', () => {
  for (const { method, need, ...route } of METHODS) {
    const title = `${method} ${route.path}`;
    assert.ok(Object.hasOwn(NEEDS, need), `${title} has no right`);
    assert.equal(['read', 'write', 'create'].includes(need), isOnDataset(route), title);
  }
  assert.deepEqual(
    METHODS.filter(({ need }) => need === 'none').map(({ path }) => path),
    ['/health', '/openapi.yaml', '/cube.schema.json', '/'],
  );
});

const dataOf = (name) => `<urn:s> <urn:p> "data of ${name}" .`;
const database = await testDatabase([], { workers: 1 });
const versionsNow = () => new Map(database.datasets().map(({ name, version }) => [name, version]));
let versions = new Map();

/** Puts the data back, and gives the names of the datasets that had changed. */
async function restore() {
  const now = versionsNow();
  const names = new Set([...DATASETS, ...now.keys()]);
  const changed = [...names].filter(
    (name) => !now.has(name) || now.get(name) !== versions.get(name),
  );
  for (const name of changed) {
    if (!DATASETS.includes(name)) await database.dropDataset(name);
    else {
      const dataset = await database.createDataset(name, { replace: true });
      await dataset.update(`INSERT DATA { ${dataOf(name)} }`);
    }
  }
  versions = versionsNow();
  return changed;
}

const JOB = { steps: [{ operator: 'reify', predicate: 'urn:p' }] };
const typed = (type, body, query) => ({ header: { 'content-type': type }, body, query });

/** A route's own examples, and each way there is to make a request read or write. */
function attemptsAt({ method, path }) {
  if (method === 'GET') return [{}, { query: { query: 'SELECT * { ?s ?p ?o }' } }];
  if (method === 'DELETE') return [{}, { query: { default: '' } }];
  const described = OPERATIONS.find(({ title }) => title === `${method} ${templateOf(path)}`);
  const job = JSON.stringify(path.includes(':operator') ? JOB.steps[0] : JOB);
  return [
    ...(described ? exampleBodies(described).slice(0, 1) : []),
    { query: { replace: 'true' } },
    typed('application/sparql-update', 'INSERT DATA { <urn:a> <urn:b> 1 }'),
    typed('application/n-triples', '<urn:a> <urn:b> <urn:c> .'),
    typed('application/json', job),
    typed('application/json', job, { into: 'omega', replace: 'true' }),
  ];
}

const agent = new Agent({ keepAlive: true });
after(() => agent.destroy());

/** The paths of a route, each with the dataset and the job that it is about. */
function placesOf(route, jobs, missing) {
  const fill = (path, dataset) => ({
    dataset,
    path: path.replace(/[:*](\w+)/g, (_, key) => {
      const known = { name: dataset, id: jobs[dataset], operator: 'reify' };
      return known[key] ?? 'any';
    }),
  });
  const names = ['team-alpha', ...missing];
  if (route.path.includes(':') && !route.perDataset)
    return names.map((name) => fill(route.path, name));
  const below = route.perDataset ? names : [];
  return [
    fill(route.path, 'default'),
    ...below.map((name) => fill(`/datasets/:name${route.path}`, name)),
  ];
}

/** The status that refuses the request whatever its content, if there is one. */
function refusalOf(need, dataset, level, hasToken) {
  const unless = (isAllowed, status) => (isAllowed ? undefined : hasToken ? status : 401);
  const readsSome = DATASETS.some((name) => level(name) >= READ);
  const sees = level('*') >= READ || (level(dataset) >= READ && DATASETS.includes(dataset));
  return {
    none: undefined,
    read: unless(sees, 404),
    write:
      unless(level(dataset) >= READ, 404) ??
      unless(level(dataset) >= WRITE, 403) ??
      unless(sees, 404),
    create: unless(level(dataset) >= WRITE, 403),
    'read-some': unless(readsSome, 403),
    monitor: unless(hasToken, 403),
    'admin-all': unless(level('*') === ADMIN, 403),
  }[need];
}

/** All of an answer that could tell two datasets apart. */
function outlineOf({ status, headers, json }, dataset) {
  const detail = json?.detail.replace(dataset, 'NAME');
  return { status, detail, code: json?.code, headers: Object.keys(headers) };
}

for (const [title, credentials, levels, anonymous] of CLIENTS) {
  test(`no route reads or writes beyond its rights with ${title}`, async (t) => {
    await restore();
    const options = { tokens: TOKENS, token: secretOf('plain'), backupFolder: folderWith(t) };
    const server = await serve(t, database, { ...options, anonymous });
    const level = (name) => levels[name] ?? levels['*'] ?? NONE;
    const hasToken = 'authorization' in credentials && Object.keys(levels).length > 0;
    const jobs = {};
    const keepJobs = async () => {
      for (const name of DATASETS) {
        const look = () => server.get(`/jobs/${jobs[name]}`, bearer('root'));
        if ((await look()).status === 200) continue;
        const headers = { ...bearer('root'), prefer: 'respond-async' };
        jobs[name] = (await server.postJson(`/datasets/${name}/olap`, JOB, headers)).json.id;
        await until(async () => (await look()).json.expires);
      }
    };
    await keepJobs();

    const [read, written] = [new Set(), new Set()];
    for (const route of METHODS) {
      const { method, need } = route;
      const methods = method === 'GET' ? ['GET', 'HEAD'] : [method];
      for (const [i, { header, query, body }] of attemptsAt(route).entries()) {
        const outlines = [];
        for (const { dataset, path } of placesOf(route, jobs, i < 2 ? MISSING : [])) {
          for (const method of i === 0 ? methods : methods.slice(0, 1)) {
            const url = path + search(query);
            const headers = { ...header, ...credentials };
            const answer = await answerTo(
              request(server.url + url, { method, headers, agent }).end(body),
            );
            const place = `${method} ${url} ${body ?? ''} got ${answer.status} ${answer.text.slice(0, 200)}`;

            const refusal = refusalOf(need, dataset, level, hasToken);
            if (refusal) assert.equal(answer.status, refusal, place);
            else if (need !== 'read' && !path.startsWith('/jobs/'))
              assert.ok(![401, 403].includes(answer.status), place);
            if (answer.status === 401) assert.match(answer.headers['www-authenticate'], /Basic/);
            assert.ok(answer.status < 500, place);

            for (const name of await restore()) {
              assert.ok(level(name) >= WRITE, `${place} and changed ${name}`);
              written.add(name);
            }
            const told = answer.text + JSON.stringify(answer.headers);
            for (const name of DATASETS) {
              if (told.includes(`data of ${name}`)) read.add(name);
              if (level(name) >= READ) continue;
              const signs = [`data of ${name}`, jobs[name], versions.get(name)];
              if (name !== 'default' && !url.includes(name)) signs.push(name);
              for (const sign of signs)
                assert.ok(!told.includes(sign), `${place} and told ${sign}`);
            }
            const isJobDeleted = path.startsWith('/jobs/') && answer.status === 204;
            if (isJobDeleted) assert.equal(level(dataset), ADMIN, place);
            if (isJobDeleted) await keepJobs();
            const isUnseen =
              level(dataset) === NONE && (isOnDataset(route) || route.path.includes(':'));
            if (isUnseen && method !== 'HEAD') outlines.push(outlineOf(answer, dataset));
          }
        }
        for (const outline of outlines)
          assert.deepEqual(
            outline,
            outlines[0],
            `${method} ${route.path} tells hidden from missing`,
          );
      }
    }

    // The attempts are strong enough to do all that is allowed.
    const may = (least) => ['default', 'team-alpha'].filter((name) => level(name) >= least);
    assert.deepEqual(
      may(READ).filter((name) => !read.has(name)),
      [],
    );
    assert.deepEqual(
      may(WRITE).filter((name) => !written.has(name)),
      [],
    );
  });
}
