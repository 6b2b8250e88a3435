/** Data of many components that share literals, classes and predicates, and queries that could tell. */
import { statement } from '#dist/spark/connect/plans.js';
import { answerOf, EX } from './library.js';
import { assertSameRows } from './same-rows.js';

/** Rings of four with a team each. Every other one is of machines, with predicates of their own. */
export function rings(count, giant = 0) {
  const lines = [`PREFIX : <${EX}>`, ':Person :label "person" ; :next :Machine .'];
  for (let ring = 0; ring < count; ring++) {
    for (let i = 0; i < 4; i++) {
      const own =
        ring % 2 ? 'a :Machine ; :volts 230 ; :maker "M"' : `a :Person ; :name "n${ring}"`;
      const triples = `:r${ring}_${i} ${own} ; :next :r${ring}_${(i + 1) % 4} ; :team :t${ring} ; :tag "${ring % 20}", :u${ring} .`;
      lines.push(triples, i === 0 ? `:g${ring % 2} { ${triples} }` : '');
    }
  }
  for (let i = 0; i < giant; i++)
    lines.push(`:big${i} :next :big${(i * 7 + 1) % giant} ; :team :all ; :name "n${i % 9}" .`);
  return lines.join('\n');
}

export const HOPS = '?a :next ?b . ?b :next ?c . ?c :next ?d';

const GROUPS = [
  HOPS,
  '?a :team ?t . ?b :team ?t ; :name "n2"',
  '?a :tag ?t . ?b :tag ?t ; :next :r0_1',
  '?a :name ?n ; :next :r2_0 . ?b :name ?n ; :next ?c',
  ':r0_0 a ?class . ?b a ?class . ?class :label ?label',
  ':r2_0 ?p ?b . ?b ?q ?c',
  ':big1 :next ?b . ?b :next ?c . ?c :name ?n',
  ':r0_0 :next ?b . ?b :next :r2_2',
  'GRAPH ?g { ?a :next ?b } ?b :volts ?v ; :team ?t FILTER(?t != :t1)',
  '?a :name "n4" FILTER NOT EXISTS { ?a :next ?b . ?b :next :r4_0 } OPTIONAL { ?a :tag ?t . ?z :tag ?t ; :name "n24" }',
];

/** One query, since each costs Spark a second. */
export const ALL_JOINS = `SELECT * { ${GROUPS.map((group, i) => `{ ${group} BIND(${i} AS ?case) }`).join(' UNION ')} }`;

export async function assertSameJoins(actual, expected, query = ALL_JOINS) {
  assertSameRows(await answerOf(actual, query), await answerOf(expected, query));
}

/** Such as `within partitions: 1 of 8`. */
export function waysOf({ steps }) {
  return steps.flatMap(({ operator, detail, plans = [] }) => [
    ...(operator.endsWith('partitions') ? [`${operator}: ${detail}`] : []),
    ...plans.flatMap((steps) => waysOf({ steps })),
  ]);
}

export async function physicalPlanOf({ warehouse }, { sql }) {
  const [{ plan }] = await warehouse.cluster.rows(statement(`EXPLAIN ${sql}`));
  return plan;
}
