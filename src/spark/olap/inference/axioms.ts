/**
 * The axioms among some facts, as rows `(key, rule, stated, second, c)`. One applies to the triples whose
 * predicate is `key` or, for `subClassOf`, whose predicate and object make up `key`. `stated` is the class
 * or property that it concludes, and `second` the second property of a chain.
 */
import { TYPE } from '../../../olap/cube/vocabulary.js';
import type { DefaultRule } from '../../../reasoning/rules/names.js';
import { iri, type Term } from '../../../rdf/term.js';
import { owl, rdf, rdfs } from '../../../rdf/vocabulary.js';
import { isIriSql } from '../../expressions/term-parts.js';
import { text, type Sql } from '../../sql/text.js';
import type { Workspace } from '../../workspace.js';
import { unionAll } from '../tables.js';
import type { ContextTables } from './contexts.js';

/** Gives a relation of the facts of some predicates. */
export type Facts = (predicates: Term[]) => Sql;

export interface Axioms {
  view: string;
  /** The predicates that the rules with one premise besides the axiom apply to. */
  predicates: Term[];
  /** Those that begin a chain, and those that end one. */
  firsts: Term[];
  seconds: Term[];
}

const CHAIN = 'propertyChainAxiom';
const [FIRST, REST] = [iri(rdf.first), iri(rdf.rest)];

const predicateOf = (rule: DefaultRule) => iri(rule === CHAIN ? owl[rule] : rdfs[rule]);

/** The predicates whose triples make up the axioms of these rules. */
export function axiomPredicates(rules: DefaultRule[]): Term[] {
  return [...rules.map(predicateOf), ...(rules.includes(CHAIN) ? [FIRST, REST] : [])];
}

export async function readAxioms(
  rules: DefaultRule[],
  facts: Facts,
  contexts: ContextTables,
  workspace: Workspace,
): Promise<Axioms> {
  const selects = rules.map((rule) =>
    rule === CHAIN ? chains(facts, contexts) : plain(rule, facts),
  );
  const view = await workspace.materialize(unionAll(selects));
  const uses = await workspace.rows<{ predicate: Term; second: Term | null }>(
    `SELECT DISTINCT IF(rule = 'subClassOf', ${text(TYPE)}, key) AS predicate, second FROM ${view}`,
  );
  const links = uses.filter(({ second }) => second !== null);
  return {
    view,
    predicates: uses.filter(({ second }) => second === null).map(({ predicate }) => predicate),
    firsts: [...new Set(links.map(({ predicate }) => predicate))],
    seconds: [...new Set(links.map(({ second }) => second!))],
  };
}

function plain(rule: DefaultRule, facts: Facts): Sql {
  const key = rule === 'subClassOf' ? `concat(${text(TYPE)}, s)` : 's';
  return `SELECT ${key} AS key, ${text(rule)} AS rule, o AS stated, string(NULL) AS second, c
    FROM ${facts([predicateOf(rule)])} ${rule === 'subPropertyOf' ? `WHERE ${isIriSql('o')}` : ''}`;
}

/** An axiom is five triples, and holds where they all meet. */
function chains(facts: Facts, { meetings }: ContextTables): Sql {
  const bothWays = `(SELECT * FROM ${meetings} UNION ALL SELECT other, own, meeting FROM ${meetings} WHERE own != other)`;
  const parts = [
    ['head', REST, 'head.s = axiom.o'],
    ['tail', REST, `tail.s = head.o AND tail.o = ${text(iri(rdf.nil))}`],
    ['one', FIRST, 'one.s = head.s'],
    ['two', FIRST, 'two.s = tail.s'],
  ];
  const joins = parts.map(
    ([name, predicate, condition], i) =>
      `JOIN ${facts([predicate])} ${name} ON ${condition}
      JOIN ${bothWays} m${i} ON m${i}.own = ${i > 0 ? `m${i - 1}.meeting` : 'axiom.c'} AND m${i}.other = ${name}.c`,
  );
  return `SELECT DISTINCT one.o AS key, ${text(CHAIN)} AS rule, axiom.s AS stated, two.o AS second, m3.meeting AS c
    FROM ${facts([predicateOf(CHAIN)])} axiom ${joins.join('\n')}
    WHERE ${isIriSql('axiom.s')}`;
}
