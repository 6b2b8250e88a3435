/**
 * Small seeded cubes of sales, as plain RDF or as CSV tables, over so few values that rows collide.
 *
 *   const cube = randomCube(seed);
 *   await dataset.load(sourcesOf(cube), { cube: cube.definition });
 *   await dataset.table(randomTable(cube));
 *
 * `cube.rows` has the raw data: for each table its rows, each an `id` and a list of texts for each
 * column. Only RDF has several values in a list. A table's first row lacks nothing, so that every
 * path is used and every column has one type.
 */
import { Dice } from './naive-olap/random-cube.js';
import { randomMeasure } from './random-tables.js';

export { randomTable } from './random-tables.js';

const EX = 'http://example.org/';
const LINKS = { shop: 'shops', chain: 'chains', topic: 'topics', broader: 'topics' };
const DATATYPES = {
  units: 'integer',
  staff: 'integer',
  price: 'decimal',
  size: 'decimal',
  weight: 'double',
};

const ZONES = [
  undefined,
  'UTC',
  'America/New_York',
  'Europe/Vienna',
  'Asia/Kolkata',
  'Australia/Lord_Howe',
];
/** Ends of ISO years, of quarters and of a leap February, and where those zones' clocks change. */
const EDGES = [
  ...['2021-01-01T00', '2021-01-04T00', '2019-12-30T00', '2020-03-01T00', '2021-07-01T00'],
  ...['2021-03-14T07', '2021-11-07T06', '2021-03-28T01', '2021-10-31T01', '2021-04-03T15'],
].map((hour) => Date.parse(`${hour}:00:00Z`));
const SECONDS_OFF = [0, 1, 1800, 3600, 3601, 7200, 14400, 18000, 19800, 19801, 39600, 86400];
const OFFSETS = { Z: 0, '+05:30': 330, '-08:00': -480, '+14:00': 840 };
const DATE_LEVELS = ['hour', 'day', 'week', 'month', 'quarter', 'year'];

const VALUES = {
  units: ['5', '5', '2', '12', '0', '-7'],
  price: ['0.1', '0.2', '19.99', '-0.3', '5.5'],
  weight: ['1.5e0', '1.0e-1', '2.5e3', '-3.3e0'],
  size: ['0.1', '0.09', '10.0', '9.99', '10.5', '-2.5', '-2.51', '9.99999999999999999'],
  tag: ['5+', '5-', 'red', 'Red', 'a b', 'é'],
  town: ['Portland', 'Salem', 'Bath'],
  state: ['Maine', 'Oregon', 'Georgia'],
  land: ['US', 'Georgia'],
};
const LARGE = {
  units: ['9007199254740993', '9007199254740991', '-9007199254740995', '4503599627370497'],
  price: ['0.12345678901234567', '1234567890123.45678', '0.00000000000000001'],
};

/** `form` is `rdf` or `tables`. */
export function randomCube(seed, form = seed % 2 === 0 ? 'rdf' : 'tables') {
  const dice = new Dice(seed);
  const rows = randomRows(dice, form);
  const path = (text) => (form === 'rdf' ? text.replace(/\w+/g, 'ex:$&') : text);
  const timezone = dice.pick(ZONES);
  const dateLevels = dice.some(DATE_LEVELS, 2, 6);
  const dimensions = Object.entries({
    time: { date: path('at'), levels: dateLevels, ...(timezone && { timezone }) },
    seller: {
      levels: {
        shop: path('shop'),
        chain: path('shop/chain'),
        country: path('shop/chain/country'),
      },
    },
    place: { levels: { town: path('town'), state: path('state'), land: path('land') } },
    subject: { from: path('topic'), parent: path('broader') },
    bulk: { number: path('size'), bins: [-2.5, 0.1, 10] },
  });
  const cube = { seed, form, dice, rows, path };
  const measures = dice.several(3, 6, (i) => [`m${i}`, randomMeasure(cube)]);
  cube.definition = {
    base: EX,
    ...(form === 'rdf'
      ? { prefixes: { ex: EX }, facts: { class: 'ex:Sale' } }
      : {
          facts: 'sales',
          tables: {
            sales: { links: { shop: 'shops', topic: 'topics' } },
            shops: { key: 'id', links: { chain: 'chains' } },
            chains: { key: 'id' },
            topics: { key: 'id', links: { broader: 'topics' } },
          },
        }),
    dimensions: Object.fromEntries(dice.some(dimensions, 2, 6)),
    measures: Object.fromEntries([['n', { function: 'count' }], ...measures]),
  };
  return cube;
}

function randomRows(dice, form) {
  const [missing, several] = [dice.pick([0, 10, 30]), form === 'rdf' ? dice.pick([0, 15, 40]) : 0];
  const some = (choices, i, mayRepeat = true) => {
    if (choices.length === 0 || (i > 0 && dice.chance(missing))) return [];
    return mayRepeat && dice.chance(several) ? dice.some(choices, 2, 3) : [dice.pick(choices)];
  };
  const names = (letter, count) => Array.from({ length: count }, (_, i) => letter + i);
  // The last shop, chain and topic have no row.
  const [shops, chains, topics] = [names('s', 6), names('c', 4), names('t', 8)];
  const edges = dice.some(EDGES, 1, 3);
  const times = dice.several(3, 10, () => randomTime(dice, edges));
  const isLarge = dice.chance(35);
  const values = (column) => [...VALUES[column], ...((isLarge && LARGE[column]) || [])];

  const sales = [];
  for (let i = 0, count = dice.pick([3, 8, 15, 40]); i < count; i++) {
    // A fact with several values at two of these levels would be refused.
    const repeating = dice.pick(['town', 'state', 'land']);
    const fresh = {
      at: some(times, i),
      shop: some(i === 0 ? ['s0'] : shops, i),
      topic: some(i === 0 ? ['t0'] : topics, i),
      ...Object.fromEntries(
        Object.keys(VALUES).map((column) => [
          column,
          some(
            values(column),
            i,
            column === repeating || !['town', 'state', 'land'].includes(column),
          ),
        ]),
      ),
    };
    sales.push({ ...(i > 0 && dice.chance(15) ? dice.pick(sales) : fresh), id: `f${i}` });
  }
  return {
    sales,
    shops: shops.slice(0, -1).map((id, i) => ({
      id,
      chain: some(i === 0 ? ['c0'] : chains, i),
      staff: some(['3', '3', '8'], i),
    })),
    chains: chains.slice(0, -1).map((id, i) => ({ id, country: some(['AT', 'US', 'IN'], i) })),
    // A parent comes later or is the topic itself, so there is no longer cycle.
    topics: topics
      .slice(0, -1)
      .map((id, i) => ({ id, broader: some(topics.slice(i === 0 ? 1 : i, i + 5), i) })),
  };
}

function randomTime(dice, edges) {
  const [offset, minutes] = dice.pick(Object.entries(OFFSETS));
  const seconds = dice.pick(SECONDS_OFF) * dice.pick([1, -1]) + minutes * 60;
  return new Date(dice.pick(edges) + seconds * 1000).toISOString().slice(0, 19) + offset;
}

/** What to load: all of the cube's rows, or those given. */
export function sourcesOf({ form, rows: all }, rows = all) {
  const tables = Object.entries(rows).filter(([, own]) => own.length > 0);
  if (form === 'tables')
    return tables.map(([name, own]) => ({ name: `${name}.csv`, content: csvOf(name, own) }));
  const lines = tables.flatMap(([name, own]) =>
    own.flatMap(({ id, ...columns }) => [
      ...(name === 'sales' ? [`ex:${id} a ex:Sale .`] : []),
      ...Object.entries(columns).flatMap(([column, texts]) =>
        texts.map((text) => `ex:${id} ex:${column} ${termOf(column, text)} .`),
      ),
    ]),
  );
  const head = `PREFIX ex: <${EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>`;
  return [{ name: 'sales.ttl', content: [head, ...lines].join('\n') }];
}

function termOf(column, text) {
  const datatype = column === 'at' ? 'dateTime' : DATATYPES[column];
  return LINKS[column] ? `ex:${text}` : `"${text}"${datatype ? `^^xsd:${datatype}` : ''}`;
}

/** Sales have no key, so equal ones are equal rows. */
function csvOf(name, rows) {
  const headers = Object.keys(rows[0]).filter((header) => header !== 'id' || name !== 'sales');
  return [headers, ...rows.map((row) => headers.map((header) => row[header]))].join('\n') + '\n';
}
