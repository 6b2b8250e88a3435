/** Seeded requests for tables of the cubes in `random-cubes.js`. */
const EX = 'http://example.org/';
const UNKNOWN = '(unknown)';
export const BINS = ['<-2.5', '-2.5-0.1', '0.1-10', '>=10'];
const PATHS = ['tag', 'size', 'shop', 'shop/chain/country', 'state'];

/** Each with the paths of its variables, and its meaning in SQL, where an error is NULL. */
export const EXPRESSIONS = {
  'IF(?units > 3, 1, 0)': [
    { units: 'units' },
    'CASE WHEN units > 3 THEN 1 WHEN units <= 3 THEN 0 END',
  ],
  '?price + ?units': [{ price: 'price', units: 'units' }, 'price + units'],
  'COALESCE(?units, -1)': [{ units: 'units' }, 'coalesce(units, -1)'],
  '?weight * ?staff': [{ weight: 'weight', staff: 'shop/staff' }, 'weight * staff'],
  'IF(60 / ?units > 0, ?units, 0)': [
    { units: 'units' },
    'CASE WHEN units > 0 THEN units WHEN units < 0 THEN 0 END',
  ],
};

export function randomMeasure({ dice, form, path }) {
  const own = dice.pick([
    'count',
    'count-distinct',
    'sum',
    'sum',
    'avg',
    'min',
    'max',
    'median',
    'stddev',
  ]);
  if (dice.chance(75)) {
    const texts = /count|min|max/.test(own) ? ['tag', 'shop/chain/country'] : [];
    return {
      function: own,
      of: path(dice.pick(['units', 'price', 'weight', 'shop/staff', ...texts])),
    };
  }
  const [expression, [variables]] = dice.pick(Object.entries(EXPRESSIONS));
  const paths = Object.entries(variables).map(([name, text]) => [name, path(text)]);
  const areColumns = form === 'tables' && paths.every(([name, text]) => name === text);
  return { function: own, expression, ...(!areColumns && { with: Object.fromEntries(paths) }) };
}

/** For each dimension, its levels from the finest, without `all`. */
export function levelsOf({ definition, rows }) {
  const parents = (id) =>
    rows.topics.find((row) => row.id === id)?.broader.filter((other) => other !== id) ?? [];
  const depth = (id) => 1 + Math.max(0, ...parents(id).map(depth));
  const height = Math.max(1, ...rows.sales.flatMap(({ topic }) => topic.map(depth)));
  const dated = definition.dimensions.time?.levels ?? [];
  const all = {
    time: ['hour', 'day', 'week', 'month', 'quarter', 'year'].filter(
      (level) => dated.includes(level) || (level === 'day' && dated.includes('week')),
    ),
    seller: ['shop', 'chain', 'country'],
    place: ['town', 'state', 'land'],
    subject: Array.from({ length: height }, (_, i) => `level${height - i}`),
    bulk: ['bin'],
  };
  return Object.fromEntries(Object.keys(definition.dimensions).map((name) => [name, all[name]]));
}

/**
 * `levels` limits the levels that it names. With `definedOnly`, it has no path and no measure of its
 * own. A key in `where` may be one that no member has, for which a table can be refused.
 */
export function randomTable(cube, { levels = levelsOf(cube), definedOnly = false } = {}) {
  const { dice, definition, path } = cube;
  const fields = Object.entries(levels).flatMap(([name, own]) =>
    [...own, ...(own.length === 0 || dice.chance(15) ? ['all'] : [])].map(
      (level) => `${name}.${level}`,
    ),
  );
  if (!definedOnly) fields.push(...dice.some(PATHS, 1, 2).map(path));
  const by = dice.some(fields, 0, 3);
  const own = definedOnly
    ? []
    : dice.several(0, 2, (i) => ({ name: `own${i}`, ...randomMeasure(cube) }));
  const measures = [...dice.some(Object.keys(definition.measures), 1, 4), ...own];
  const columns = [
    ...by.map((name) => name.replace(/\W/g, '_')),
    ...measures.map((measure) => measure.name ?? measure),
  ];
  const conditions = dice.some(fields, 0, 2).map((name) => [name, randomCondition(cube, name)]);
  return {
    by,
    measures,
    where: Object.fromEntries(conditions),
    totals: dice.pick([false, true, true, 'cube']),
    ...dice.maybe(30, () => ({
      order: dice.some(columns, 1, 2).map((name) => dice.pick(['', '-']) + name),
    })),
    ...dice.maybe(15, () => ({ limit: dice.below(6) })),
  };
}

function randomCondition(cube, name) {
  const { dice } = cube;
  const keys = likelyKeys(cube, name);
  if (name.endsWith('.all') || dice.chance(65)) {
    const choices = name.endsWith('.all') ? keys : [...keys, ...keys, UNKNOWN];
    if (dice.chance(40)) return dice.pick(choices);
    const some = dice.some(choices, 1, 4);
    return some.length % 2 === 0 ? { except: some } : some;
  }
  const places = [dice.below(keys.length), dice.below(keys.length)].sort((a, b) => a - b);
  const [from, to] = places.map((place) => keys[place]);
  return dice.pick([{ from, to }, { from, to }, { from }, { to }]);
}

/** In their natural order. */
function likelyKeys({ rows, form }, name) {
  const last = name.split(/\W/).at(-1);
  const texts = (table, column) => [...new Set(rows[table].flatMap((row) => row[column]))].sort();
  const nodes = (ids) => ids.map((id) => (form === 'rdf' ? EX + id : id));
  if (last === 'all') return ['all'];
  if (last === 'bin') return BINS;
  if (last === 'size') return texts('sales', last).sort((a, b) => a - b || b.length - a.length);
  if (last === 'shop') return nodes(texts('sales', last));
  if (last === 'chain') return nodes(texts('shops', last));
  if (last === 'country') return texts('chains', last);
  if (last.startsWith('level')) return nodes(texts('topics', 'id'));
  if (!name.startsWith('time.')) return texts('sales', last);
  return [...new Set(texts('sales', 'at').map((time) => periodOf(time, last)))].sort();
}

function periodOf(time, level) {
  if (level === 'quarter') return `${time.slice(0, 4)}-Q${Math.ceil(time.slice(5, 7) / 3)}`;
  if (level !== 'week') return time.slice(0, { hour: 13, day: 10, month: 7, year: 4 }[level]);
  const thursday = new Date(time.slice(0, 10));
  thursday.setUTCDate(thursday.getUTCDate() + 4 - (thursday.getUTCDay() || 7));
  const year = thursday.getUTCFullYear();
  const week = 1 + Math.floor((thursday - Date.UTC(year)) / (7 * 86400e3));
  return `${year}-W${String(week).padStart(2, '0')}`;
}
