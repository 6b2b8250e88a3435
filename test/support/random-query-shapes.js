/**
 * Random queries of the shapes that the planner rewrites, which free generation seldom hits. Each
 * shape also comes in variants that look like it and must not be rewritten alike.
 */
import { Parser } from 'sparqljs';
import { evaluate, Undecided } from './naive-sparql/evaluate.js';
import { XSD } from './naive-sparql/terms.js';
import { Dice, lineOf, PREFIX, randomLiterals, randomQuads } from './random-query-data.js';

const typed = (type, forms) => forms.split(' ').map((form) => `"${form}"^^<${XSD}${type}>`);

/** Families of values that are hard to order, and beyond the naive evaluator. */
const EDGE_VALUES = [
  [
    ...typed('integer', '16777216 16777217 9007199254740992 9007199254740993 -1 0'),
    ...typed('decimal', '0.1 0.10000000000000000001 16777216.5 -0.0 1.0'),
    ...typed('decimal', `1${'0'.repeat(39)}.0 0.${'0'.repeat(50)}1`),
    ...typed('float', '0.1 16777216 NaN INF -INF 0'),
    ...typed('double', '0.1 9007199254740992 NaN INF -0 1e39'),
  ],
  [
    ...typed('date', '2024-01-01 2024-01-01Z 2024-01-02+14:00 2024-01-02 2024-01-03-05:00'),
    ...typed('dateTime', '2024-01-01T12:00:00 2024-01-01T13:00:00+01:00 2024-01-01T12:00:00.5Z'),
    ...typed('dateTime', '2023-12-31T24:00:00Z -0044-03-15T00:00:00'),
    ...typed('gYear', '2024'),
  ],
  [
    ...typed('duration', 'P1M P30D P1M1D P2M -P1D PT0S'),
    ...typed('yearMonthDuration', 'P1Y P1M'),
    ...typed('dayTimeDuration', 'PT24H P1D'),
  ],
  [
    ...['""', '"a"', '"ab"', '"ab"@en', '"a b"@de', '"b"', '"a\\"b"', '"a\\n"', '"a"@ar--rtl'],
    ...['"a\uffff"', '"a\u{10000}"', '"1"', `"ab"^^<${PREFIX}type>`, ...typed('boolean', 'true 0')],
  ],
];

function shapesOf(dice, constant) {
  const one = (...choices) => dice.pick(choices);
  const maybe = (text, chance = 0.3) => (dice.chance(chance) ? text : '');
  const link = () => one(':p', ':p', ':q');
  const value = () => one(':r', ':r', ':r', ':q');
  const less = () => one('<', '<=', '>', '>=');
  const text = (v) =>
    one(`STR(${v})`, `STR(${v})`, `IF(isIRI(${v}), "x", ${v})`, `COALESCE(${v}, 1)`, v);
  const kind = (v) =>
    `${maybe('!')}${one('isBlank', 'isIRI', 'isLiteral', 'isNumeric')}(${v}) ${maybe(`|| isBlank(${v})`)}`;
  const anywhere = (group) => (dice.chance(0.2) ? `GRAPH ${one('?g', ':g')} { ${group} }` : group);
  const attached = (group) =>
    one(
      group,
      `{ ${group} }`,
      `OPTIONAL { ${group} }`,
      `FILTER ${maybe('NOT', 0.5)} EXISTS { ${group} }`,
    );
  const all = (group) => `SELECT * { ${anywhere(group)} }`;

  return {
    computed() {
      const computed = one('?x', 'STR(?x)', 'IF(isIRI(?x), ?x, ?none)', ':p');
      const binding = `?a ${link()} ?x BIND(${computed} AS ?k)`;
      const user = one(`?k ${value()} ?y`, `?b ${value()} ?k`, '?b ?k ?y', `?a ${link()} ?k`);
      return all(one(`${binding} ${attached(user)}`, `${user} ${attached(`{ ${binding} }`)}`));
    },
    pathInGraphs() {
      const path = `${one(':p', '(:p|^:q)', '(:p/:q)', '(!:q)', '(:p?/:q)')}${one('+', '*', '?')}`;
      const ends = [one('?x', '?x', ':a'), one('?y', '?y', '?a', '?x', ':b')];
      if (dice.chance(0.5)) ends.reverse();
      const inside = `${ends[0]} ${path} ${ends[1]} ${maybe(`. ${one('?y', '?x')} ${value()} ?z`)}`;
      const outer = one(`?a ${link()} ?x .`, `?a :p ?b OPTIONAL { ?b :q ?x }`);
      return all(`${outer} ${attached(`GRAPH ?h { ${inside} }`)}`);
    },
    inequality() {
      const key = one('?k', '?k', '?l');
      const inner = one(
        `?b ${link()} ${key} ; ${value()} ?w`,
        `?b ${value()} ?w`,
        `?b ${link()} ${key} OPTIONAL { ?b :r ?w }`,
        `?w ${link()} ?b ; :r ?u`,
        `?c ${link()} ?b ; :r ?w`,
      );
      const test = one(`?w ${less()} ?v`, `?v ${less()} ?w`, `STR(?w) ${less()} STR(?v)`);
      const condition = one(
        test,
        test,
        `${test} && ${one('?b != ?a', '!sameTerm(?a, ?b)', '?w != ?v', '?b != :a', '?l = ?k')}`,
        `${test} && ?w ${less()} ${one('?v', constant())}`,
        `${test} || ?w = ?v && STR(?b) ${less()} STR(?a)`,
      );
      const group = `${inner} FILTER(${condition})`;
      const outer = `?a ${link()} ?k ${one(`; ${value()} ?v`, '; :r ?v', 'OPTIONAL { ?a :r ?v }')}`;
      const absent = `OPTIONAL { ${group} } FILTER(!BOUND(?b))`;
      return all(`${outer} ${one(`FILTER ${maybe('NOT', 0.6)} EXISTS { ${group} }`, absent)}`);
    },
    equality() {
      const side = (s, o) =>
        one(
          `?${s} ${value()} ?${o} .`,
          `?${s} ${value()} ?${o} .`,
          `?${s} ${link()} ?${s}2 OPTIONAL { ?${s} :r ?${o} }`,
          `{ ?${s} :q ?${o} } UNION { ?${s} :r ?${one(o, 'x')} }`,
          `{ SELECT DISTINCT ?${o} { ?${s} ${value()} ?${o} } }`,
          `?${s} ${value()} ?${s}3 BIND(${text(`?${s}3`)} AS ?${o})`,
        );
      const late = maybe(`OPTIONAL { ?b :q ?${one('x', 'y')} }`, 0.15);
      const joined = one(
        `${side('b', 'y')} ${late} FILTER(${text('?x')} = ${text('?y')})`,
        `${side('b', 'y')} ?c :r ?z FILTER(${text('?z')} = ${text('?y')} && sameTerm(${text('?x')}, STR(?z)))`,
        `${side('b', 'y')} BIND(${text('?x')} AS ?m) BIND(${text('?y')} AS ?n) FILTER(?m = ?n)`,
      );
      return all(`${side('a', 'x')} ${attached(joined)}`);
    },
    range() {
      const bound = () =>
        one(`?v ${one(less(), less(), '=')} ${constant()}`, `${constant()} ${less()} ?v`);
      const prefix = () =>
        `STRSTARTS(${one('?v', 'STR(?v)')}, ${one('"a"', '"ab"', '""', '"1"', '"x"', `"${PREFIX}a"`)})`;
      const condition = one(
        bound(),
        `${bound()} && ${bound()}`,
        prefix(),
        kind('?v'),
        `?v < 1 + 1`,
      );
      const group = `${one('?a', '?a', '?b', '?v')} ${value()} ?v FILTER(${condition})`;
      return all(
        one(group, `?a ${link()} ?b ${one('.', '.', 'FILTER(?a != ?b)')} ${attached(group)}`),
      );
    },
    top() {
      const rest = one(
        '',
        '',
        `. ?a ${link()} ?b`,
        'OPTIONAL { ?a :q ?b }',
        'FILTER(isIRI(?a))',
        'MINUS { ?a :p :b }',
      );
      const where = `{ ${anywhere(`?a ${value()} ?v ${rest}`)} }`;
      const order = `ORDER BY ${one('?v', 'DESC(?v)')} ${one('?a', 'DESC(?a)')} ?b ?g STR(?v) DATATYPE(?v)`;
      const extreme = (name) => `(${one('MIN', 'MAX')}(?v) AS ?${name})`;
      // Which of several equal values an extreme is, is left open.
      const counted = `SELECT ?a ?w { { SELECT ${extreme('x')} ${maybe(extreme('y'))} ${where} } ?a ?p ?w FILTER(?w = ?x) }`;
      const page = `SELECT * ${where} ${order} LIMIT ${dice.between(1, 4)} ${maybe('OFFSET 2')}`;
      return one(page, page, counted);
    },
    kinds() {
      const predicate = one('?p', '?p', value());
      const triple = `?s ${predicate} ${one('?o', '?o', '?o', '?s')}`;
      const condition = `FILTER(${kind(one('?s', '?o'))})`;
      const where = one(anywhere(`${triple} ${condition}`), `${anywhere(triple)} ${condition}`);
      const key = predicate === '?p' ? maybe(one('?p', '?p', '?s')) : '';
      return `SELECT ${key} (COUNT(${one('*', '*', '?s', '?none', 'DISTINCT ?s')}) AS ?n) { ${where} } ${key && `GROUP BY ${key}`}`;
    },
    semiJoin() {
      const outer = one(
        `?a ${link()} ?b`,
        `?a ${link()} ?b OPTIONAL { ?b :r ?c }`,
        '{ ?a :p ?b } UNION { ?a :q ?c }',
      );
      const inner = `${one('?a', '?b')} ${value()} ${one('?c', '?d', '?b')} ${maybe(`FILTER(${one('?d', '?a', '?c')} != ?b)`)}`;
      return all(`{ ${outer} FILTER EXISTS { ${inner} } } ${maybe('?d :p ?e')}`);
    },
    repeated() {
      const [predicate, other] = [value(), value()];
      const subquery = dice.pick([
        (a, b, p) => `{ SELECT ?${a} (COUNT(*) AS ?${b}) { ?${a} ${p} ?o } GROUP BY ?${a} }`,
        (a, b, p) => `{ SELECT DISTINCT ?${a} ?${b} { ?${a} ${p} ?o OPTIONAL { ?o :p ?${b} } } }`,
      ]);
      const second = subquery(one('a', 'c'), one('b', 'd'), one(predicate, predicate, other));
      return all(
        `${subquery('a', 'b', predicate)} ${attached(anywhere(second))} ${maybe('FILTER(STR(?a) = STR(?c))', 0.1)}`,
      );
    },
    narrowed() {
      const key = one('?a', '?a', '?a ?b', '?b');
      const where = one(
        `?a ${link()} ?b`,
        `?a :p ?c OPTIONAL { ?c :q ?b }`,
        `{ ?a :p ?b } UNION { ?b :r ?c }`,
      );
      const rest = one('', '', 'HAVING(COUNT(*) > 1)');
      const subquery = `{ SELECT ${key} (COUNT(${one('*', '?b')}) AS ?n) { ${anywhere(where)} } GROUP BY ${key} ${rest} }`;
      const outer = one(
        `?a ${link()} :b .`,
        `?x :q ?a OPTIONAL { ?a :p ?b }`,
        'VALUES ?a { :a :c UNDEF }',
      );
      return all(`${outer} ${attached(subquery)}`);
    },
    aggregated() {
      const rest = one(
        `?a ${link()} ?k`,
        `?k ${link()} ?b . ?b :p ?a`,
        '{ SELECT DISTINCT ?k { ?x :q ?k } }',
      );
      const condition = one(
        '',
        '',
        'FILTER NOT EXISTS { ?a :p ?k }',
        'FILTER(isNumeric(?v))',
        'FILTER(?v != ?k)',
      );
      const total = (name) =>
        `(${one('SUM(?v)', 'AVG(?v)', 'SUM(?v + 1)', 'COUNT(*)', 'COUNT(?v)', 'SUM(DISTINCT ?v)', 'MAX(STR(?v))')} AS ?${name})`;
      return `SELECT ?k ${total('m')} ${total('n')} { ?a :r ?v . ${rest} ${condition} } GROUP BY ?k`;
    },
  };
}

/** Like `randomCase`. With `edgeValues` there is no `expected`. */
export function shapedCase(seed, { edgeValues = false } = {}) {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  for (;;) {
    let quads = randomQuads(dice, randomLiterals(dice, false));
    if (edgeValues) {
      const family = dice.pick(EDGE_VALUES);
      const edge = () => dice.pick(dice.chance(0.85) ? family : EDGE_VALUES.flat());
      const valued = quads.map((quad) => ({ ...quad, predicate: `<${PREFIX}r>`, object: edge() }));
      quads = [...new Map([...quads, ...valued].map((quad) => [lineOf(quad), quad])).values()];
    }
    const literals = quads.map(({ object }) => object).filter((term) => /^"(?!.*--)/.test(term));
    const { aggregated, ...others } = shapesOf(dice, () => dice.pick([...literals, '1']));
    // The sum of such numbers depends on the order in which they are added.
    const shapes = Object.values(edgeValues ? others : { ...others, aggregated });
    const text = `PREFIX : <${PREFIX}> ${shapes[seed % shapes.length]()}`;
    const union = dice.chance(0.4);
    const found = { quads, nquads: quads.map(lineOf).join(''), union, text };
    if (edgeValues) return found;
    try {
      const expected = evaluate(new Parser().parse(text), quads, { union });
      if (expected.rows.length > 0 || dice.chance(0.1)) return { ...found, expected };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
    }
  }
}
