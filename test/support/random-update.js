/** Seeded update requests in the small world of the random queries. */
import { fromTree } from './naive-sparql/terms.js';
import {
  ABSENT,
  Dice,
  GRAPHS,
  lineOf,
  NODES,
  PREDICATES,
  randomLiterals,
  randomNewTerms,
  randomQuads,
} from './random-query-data.js';

/** Patterns that bind ?s and ?o, and perhaps ?p, ?g and ?x. */
const patternsOf = (p, q, graph) => [
  `?s ${p} ?o`,
  '?s ?p ?o FILTER(isIRI(?o))',
  `GRAPH ?g { ?s ${p} ?o }`,
  `GRAPH ${graph} { ?s ?p ?o }`,
  `?s ${p} ?o OPTIONAL { GRAPH ?g { ?s ${q} ?x } }`,
  `GRAPH ?g { ?s ?p ?o } FILTER NOT EXISTS { ?s ${q} [] }`,
  `GRAPH ?g {} BIND(?g AS ?s) BIND(${q} AS ?o)`,
  `{ SELECT ?s (COUNT(*) AS ?o) { GRAPH ?h { ?s ?p [] } } GROUP BY ?s }`,
];

function randomOperation(dice, literals, quads) {
  const pick = (terms) => fromTree(dice.pick(terms));
  const graph = () => pick([...GRAPHS, ...GRAPHS, ABSENT]);
  const either = (named = graph()) => (dice.chance(0.25) ? 'DEFAULT' : named);
  const silent = () => (dice.chance(0.6) ? 'SILENT' : '');
  const block = (triple, name) => (name ? `GRAPH ${name} { ${triple} }` : `${triple} .`);
  const some = (make) => dice.several(1, 3, make).join(' ');

  const data = (subject = pick(NODES)) => {
    const { graph: name, ...known } = dice.pick(quads);
    const triple = Object.values(known).join(' ');
    if (dice.chance(0.6) && !triple.includes('_:')) return block(triple, name);
    const fresh = `${subject} ${pick(PREDICATES)} ${pick([...NODES, ...literals])}`;
    return block(fresh, dice.chance(0.5) && graph());
  };
  const template = (nodes) => () => {
    const subject = dice.pick(['?s', '?s', '?s', '?o', ...nodes]);
    const predicate = dice.pick(['?p', pick(PREDICATES), pick(PREDICATES)]);
    const object = dice.pick([
      '?o',
      '?o',
      '?o',
      '?x',
      '?s',
      `<<( ?s ${pick(NODES)} ?o )>>`,
      ...nodes,
    ]);
    return block(`${subject} ${predicate} ${object}`, dice.pick(['', '', '?g', '?o', graph()]));
  };
  const pattern = () => dice.pick(patternsOf(pick(PREDICATES), pick(PREDICATES), graph()));
  const modify = () => {
    const deleted = `DELETE { ${some(template([]))} ${block('?s ?p ?o', dice.pick(['', '?g']))} }`;
    const inserted = `INSERT { ${some(template(['_:new']))} }`;
    const clauses = dice.pick([deleted, inserted, `${deleted} ${inserted}`]);
    const using = dice.chance(0.15) ? `USING ${graph()} USING NAMED ${graph()}` : '';
    return `${dice.chance(0.2) ? `WITH ${graph()}` : ''} ${clauses} ${using} WHERE { ${pattern()} }`;
  };
  const target = () => (dice.chance(0.1) ? 'NAMED' : either(`GRAPH ${graph()}`));
  return dice.weighted(
    [3, () => `INSERT DATA { ${some(() => data(dice.pick(['[]', undefined])))} }`],
    [2, () => `DELETE DATA { ${some(() => data())} }`],
    [6, modify],
    [1, () => `DELETE WHERE { ${block(`${pick(NODES)} ?p ?o`, dice.pick(['', '?g']))} }`],
    [1, () => `CREATE ${silent()} GRAPH ${graph()}`],
    [2, () => `${dice.pick(['CLEAR', 'DROP'])} ${silent()} ${target()}`],
    [4, () => `${dice.pick(['ADD', 'COPY', 'MOVE'])} ${silent()} ${either()} TO ${either()}`],
  );
}

/** A dataset as N-Quads, and requests to run on it one after another. */
export function randomUpdates(seed, count) {
  const dice = new Dice(Math.imul(seed, 0x2545f491));
  const literals = randomLiterals(dice, false);
  literals.push(...randomNewTerms(dice, literals));
  const quads = randomQuads(dice, literals);
  const requests = dice.several(count, count, () => ({
    text: dice.several(1, 2, () => randomOperation(dice, literals, quads)).join(' ;\n'),
    options: { unionDefaultGraph: dice.chance(0.25) },
  }));
  return { nquads: quads.map(lineOf).join(''), requests };
}
