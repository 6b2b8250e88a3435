/** Hand-written cubes of shops' sales by day, month and year, and their totals worked out from the sales alone. */
import { trig } from '../olap/run.js';

const CALENDAR = `
  :time rdfs:subPropertyOf olap:hasDimensionAttributeValue .
  :y0 olap:atLevel :Year . :y1 olap:atLevel :Year .
  :m0 olap:atLevel :Month ; olap:directlyRollsUpTo :y0 .
  :m1 olap:atLevel :Month ; olap:directlyRollsUpTo :y0 .
  :m2 olap:atLevel :Month ; olap:directlyRollsUpTo :y1 .
  :d0 olap:atLevel :Day ; olap:directlyRollsUpTo :m0 . :d1 olap:atLevel :Day ; olap:directlyRollsUpTo :m0 .
  :d2 olap:atLevel :Day ; olap:directlyRollsUpTo :m1 . :d3 olap:atLevel :Day ; olap:directlyRollsUpTo :m1 .
  :d4 olap:atLevel :Day ; olap:directlyRollsUpTo :m2 .
  :d5 olap:atLevel :Day ; olap:directlyRollsUpTo :y0 .`;

/** `d5` has no month. */
const YEARS = { d0: 0, d1: 0, d2: 0, d3: 0, d4: 1, d5: 0, m0: 0, m1: 0, m2: 1, y0: 0, y1: 1 };

/** `modules` gives Turtle for some members of the calendar. `meta` is more for the meta graph. */
export function calendarCube(modules, meta = '') {
  const cells = Object.keys(modules).map((at) => `:${at}-cell a olap:Cell ; :time :${at} .`);
  const graphs = Object.entries(modules).map(([at, text]) => `:${at}-cell-mod { ${text} }`);
  const all = ':y0 olap:rollsUpTo :ever . :y1 olap:rollsUpTo :ever . :ever olap:atLevel :Ever .';
  return trig(`ckr:global { ${CALENDAR} ${all} ${cells.join(' ')} ${meta} } ${graphs.join(' ')}`);
}

export const rollUp = (level, abstraction, more) => ({
  operator: 'roll-up',
  levels: { ':time': `:${level}` },
  abstraction,
  ...more,
});

const CHAINS = { a: ['acme'], b: ['acme'], c: ['best'], d: ['acme', 'best'] };

/** Few amounts, so that equal sales and equal partial results are common. */
export function randomSales(dice, amounts = ['5', '5', '2', '-1', '0.1', '2.5']) {
  const places = Object.keys(YEARS).filter((at) => dice.chance(at.startsWith('d') ? 85 : 30));
  const sales = places.flatMap((at) =>
    dice
      .some(Object.keys(CHAINS), 1, 4)
      .flatMap((shop) => dice.some(amounts).map((amount) => ({ at, shop, amount }))),
  );
  const describe = ({ shop, amount }) =>
    `:${shop} a :Shop ; :sold ${amount} ; :chain ${CHAINS[shop].map((one) => `:${one}`).join()} .`;
  const modules = places.map((at) => [
    at,
    sales
      .filter((sale) => sale.at === at)
      .map(describe)
      .join(' '),
  ]);
  return { sales, quads: calendarCube(Object.fromEntries(modules)) };
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const mean = (numbers) => sum(numbers) / numbers.length;

export const NAIVE_FUNCTIONS = {
  sum,
  avg: mean,
  count: (numbers) => numbers.length,
  min: (numbers) => Math.min(...numbers),
  max: (numbers) => Math.max(...numbers),
  stddev: (numbers) =>
    Math.sqrt(sum(numbers.map((x) => (x - mean(numbers)) ** 2)) / (numbers.length - 1)),
  'count-distinct': (numbers) => new Set(numbers).size,
  median(numbers) {
    const sorted = numbers.toSorted((a, b) => a - b);
    return mean([sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]);
  },
};

/** The sales of each year and shop, or of each year and chain. */
export function salesByYear(sales, byChain) {
  const groups = new Map();
  for (const sale of sales) {
    for (const owner of byChain ? CHAINS[sale.shop] : [sale.shop]) {
      const key = `${YEARS[sale.at]} ${owner}`;
      groups.set(key, [...(groups.get(key) ?? []), sale]);
    }
  }
  return [...groups].map(([key, own]) => ({ year: `y${key[0]}`, own }));
}

/** Each takes a list of aggregates. */
export const ABSTRACTIONS = {
  aggregate: (aggregates) => ({ operator: 'aggregate', aggregates }),
  'replace-by-grouping': (aggregates) => ({
    operator: 'replace-by-grouping',
    groupingProperty: ':chain',
    class: ':Shop',
    aggregates,
  }),
  'group-by-properties': (aggregates) => ({
    operator: 'group-by-properties',
    groupingProperties: [':chain'],
    groupingPredicate: ':group',
    aggregates,
  }),
};

export const named = (name) => ({ property: ':sold', function: name, as: `:${name}` });
