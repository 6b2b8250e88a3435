/** The tables of the cubes in `random-cubes.js`, computed by DuckDB from their raw rows. */
import { DuckDBInstance } from '@duckdb/node-api';
import { BINS, EXPRESSIONS, levelsOf } from './random-tables.js';

const EXACT = 'DECIMAL(38, 18)';
const TYPES = { units: EXACT, staff: EXACT, price: EXACT, size: EXACT, weight: 'DOUBLE' };
const NODES = ['shop', 'chain', 'topic', 'broader'];

const quoted = (text) => `'${text}'`;
const stepsOf = (path) => path.replaceAll('ex:', '').split('/');

/** A row `(fact, v)` for each way along the path, and with `outer` one with NULL for a fact without any. */
function ways(path, outer) {
  const steps = stepsOf(path);
  const joins = steps.map(
    (step, i) =>
      `JOIN triples t${i} ON t${i}.s = ${i === 0 ? 'fact' : `t${i - 1}.o`} AND t${i}.p = '${step}'`,
  );
  const value = `t${steps.length - 1}.o::${TYPES[steps.at(-1)] ?? 'VARCHAR'}`;
  const inner = `(SELECT fact, ${value} v FROM facts ${joins.join(' ')})`;
  return outer ? `(SELECT fact, v FROM facts LEFT JOIN ${inner} USING (fact))` : inner;
}

/**
 * For each dimension, a row for each chain of members above each fact. A level has a column of keys,
 * NULL for (unknown), and `LEVEL_id` where a key does not tell its members apart.
 */
const CHAINS = {
  time({ timezone }) {
    const local = timezone ? `timezone('${timezone}', v::TIMESTAMPTZ)` : 'left(v, 19)::TIMESTAMP';
    return `SELECT fact, strftime(t, '%Y-%m-%dT%H') "hour", strftime(t, '%Y-%m-%d') "day",
      strftime(t, '%G-W%V') "week", strftime(t, '%Y-%m') "month", year(t) || '-Q' || quarter(t) "quarter",
      strftime(t, '%Y') "year" FROM (SELECT fact, ${local} t FROM ${ways('at', true)})`;
  },
  seller: () => `SELECT fact, v shop, c.o chain, k.o country FROM ${ways('shop', true)}
    LEFT JOIN triples c ON c.s = v AND c.p = 'chain' LEFT JOIN triples k ON k.s = c.o AND k.p = 'country'`,
  place:
    () => `SELECT *, [town, list_sort(list(DISTINCT state_id) OVER (PARTITION BY fact))::VARCHAR]::VARCHAR town_id FROM (
    SELECT fact, t.v town, s.v state, l.v land,
      [s.v, list_sort(list(DISTINCT coalesce(l.v, '?')) OVER (PARTITION BY fact))::VARCHAR]::VARCHAR state_id
    FROM ${ways('town', true)} t JOIN ${ways('state', true)} s USING (fact) JOIN ${ways('land', true)} l USING (fact))`,
  bulk: () => `SELECT fact, CASE WHEN v < -2.5 THEN '<-2.5' WHEN v < 0.1 THEN '-2.5-0.1'
    WHEN v < 10 THEN '0.1-10' WHEN v >= 10 THEN '>=10' END bin FROM ${ways('size', true)}`,
  // A chain is a way up to a top. At a depth that it skips, it has the (unknown) below its node above.
  subject(_, levels) {
    const columns = levels.map((level) => {
      const depth = level.slice('level'.length);
      const node = (test) => `list_filter(way, lambda x: x.depth ${test})[1].node`;
      return `${node(`= ${depth}`)} ${level}, ${node(`<= ${depth}`)} ${level}_id`;
    });
    return `WITH RECURSIVE links AS (SELECT s, o FROM triples WHERE p = 'broader' AND s <> o),
      above(s, o, steps) AS (SELECT s, o, 1 FROM links UNION SELECT a.s, l.o, steps + 1 FROM above a JOIN links l ON l.s = a.o),
      nearest AS (SELECT s, o FROM above GROUP BY s, o HAVING max(steps) = 1),
      depths AS (SELECT node, 1 + coalesce(max(steps), 0) depth
        FROM (SELECT o node FROM triples WHERE p IN ('topic', 'broader')) LEFT JOIN above ON s = node GROUP BY node),
      up(fact, top, way) AS (
        SELECT fact, v, [{node: v, depth: depth}] FROM ${ways('topic', true)} LEFT JOIN depths ON node = v
        UNION ALL SELECT fact, o, list_append(way, {node: o, depth: depth}) FROM up JOIN nearest ON s = top JOIN depths ON node = o)
      SELECT fact, ${columns} FROM up WHERE NOT EXISTS (FROM links WHERE s = top)`;
  },
};

function condition(column, given, name) {
  if (given.except) return `${condition(column, given.except, name)} IS NOT TRUE`;
  const isBin = name === 'bulk.bin';
  const type = TYPES[stepsOf(name).at(-1)] ?? 'VARCHAR';
  const value = (key) => `${quoted(key)}::${type}`;
  if (typeof given === 'string' || Array.isArray(given)) {
    const tests = [given]
      .flat()
      .map((key) => (key === '(unknown)' ? `${column} IS NULL` : `${column} = ${value(key)}`));
    return `(${tests.join(' OR ')})`;
  }
  const rank = (sql) => (isBin ? `list_position([${BINS.map(quoted)}], ${sql})` : sql);
  const bound = (key, test) =>
    key === undefined ? [] : `${rank(column)} ${test} ${rank(value(key))}`;
  return [bound(given.from, '>='), bound(given.to, '<=')].flat().join(' AND ');
}

function valuesOf({ of, expression }) {
  if (of) return ways(of);
  if (!expression) return '(SELECT fact, 1 v FROM facts)';
  const [variables, sql] = EXPRESSIONS[expression];
  const joins = Object.entries(variables).map(
    ([name, path]) => `JOIN (SELECT fact, v ${name} FROM ${ways(path, true)}) USING (fact)`,
  );
  return `(SELECT fact, ${sql} v FROM facts ${joins.join(' ')})`;
}

/** The deviation is taken from the least value, since doubles cannot tell large integers apart. */
const aggregate = (name) =>
  ({
    'count-distinct': 'count(DISTINCT v)',
    avg: 'sum(v)::DOUBLE / nullif(count(v), 0)',
    median:
      '(list_sort(list(v))[(count(v) + 1) // 2] + list_sort(list(v))[count(v) // 2 + 1])::DOUBLE / 2',
    stddev: 'list_stddev_samp(list_transform(list(v), lambda x: (x - min(v))::DOUBLE))',
  })[name] ?? `${name}(v)`;

function tableSql(cube, { by = [], where = {}, measures, totals }) {
  const sources = new Map();
  const columnsOf = (name) => {
    const [owner, level] = name.split('.');
    const alias = `"${owner}"`;
    sources.set(alias, level ? `"chains of ${owner}"` : ways(name, true));
    if (level === 'all') return [quoted('all'), quoted('all')];
    const key = `${alias}."${level ?? 'v'}"`;
    return [key, /^(town|state|level\d+)$/.test(level) ? `${alias}.${level}_id` : key];
  };
  const tests = Object.entries(where).map(([name, given]) =>
    condition(columnsOf(name)[0], given, name),
  );
  const members = by
    .map(columnsOf)
    .map(([key, id], i) => `[coalesce(${key}::VARCHAR, '(unknown)'), ${id}::VARCHAR] b${i}`);
  const joins = [...sources].map(([alias, sql]) => `JOIN ${sql} ${alias} USING (fact)`);
  const names = by.map((_, i) => `b${i}`);
  const sets =
    by.length > 0 && totals
      ? `${totals === 'cube' ? 'CUBE' : 'ROLLUP'} (${names})`
      : `GROUPING SETS ((${names}))`;
  const results = measures.map((measure) => {
    const own = cube.definition.measures[measure] ?? measure;
    return `(SELECT ${aggregate(own.function)} FROM ${valuesOf(own)} WHERE v IS NOT NULL AND list_contains(covered, fact))::VARCHAR`;
  });
  return `SELECT ${[...names.map((name) => `${name}[1]`), ...results]} FROM (
    SELECT ${[...names, 'list(fact) covered']} FROM (
      SELECT ${['fact', ...members]} FROM facts ${joins.join(' ')} WHERE ${['true', ...tests].join(' AND ')}
    ) GROUP BY ${sets})`;
}

/** `use(cube)` gives a function from a request to its rows of texts and nulls, unordered and uncut. */
export async function openOracle() {
  const instance = await DuckDBInstance.create(':memory:', {
    threads: '1',
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  async function use(cube) {
    const node = (id) => (cube.form === 'rdf' ? `http://example.org/${id}` : id);
    const triples = Object.values(cube.rows)
      .flat()
      .flatMap(({ id, ...columns }) =>
        Object.entries(columns).flatMap(([column, texts]) =>
          texts.map(
            (text) =>
              `(${[node(id), column, NODES.includes(column) ? node(text) : text].map(quoted)})`,
          ),
        ),
      );
    await connection.run(`CREATE OR REPLACE TABLE triples AS FROM (VALUES ${triples}) t(s, p, o);
      CREATE OR REPLACE TABLE facts AS SELECT unnest([${cube.rows.sales.map(({ id }) => quoted(node(id)))}]) fact`);
    for (const [name, levels] of Object.entries(levelsOf(cube))) {
      await connection.run(
        `CREATE OR REPLACE TABLE "chains of ${name}" AS ${CHAINS[name](cube.definition.dimensions[name], levels)}`,
      );
    }
    return async (request) => (await connection.runAndReadAll(tableSql(cube, request))).getRows();
  }
  return { use, close: () => (connection.closeSync(), instance.closeSync()) };
}
