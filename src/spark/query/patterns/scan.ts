/** Triple patterns as scans of the warehouse. */
import { isIri, tripleTermParts, type Term } from '../../../rdf/term.js';
import {
  isOpenTripleTerm,
  isVariable,
  type Expression,
  type Operand,
  type Variable,
} from '../../../sparql/algebra/algebra.js';
import { isCall, type Condition } from '../../../sparql/planner/conditions.js';
import type { QuadPattern } from '../../../sparql/planner/conjunction.js';
import { operandOf } from '../../../sparql/planner/equalities.js';
import { joined } from '../../../sparql/planner/estimates/estimate.js';
import { isTripleTermSql } from '../../expressions/term-parts.js';
import { tripleParts } from '../../expressions/triples/parts.js';
import { list, text, type Sql } from '../../sql/text.js';
import { schemaOf } from '../../warehouse/schemas.js';
import type { Table } from '../../warehouse/table.js';
import type { ActiveGraph, SparkQueryDataset } from '../dataset.js';
import { estimateQuad } from '../estimate.js';
import { column, relationOf, type Relation } from '../relation.js';
import { selectList, table, whereClause } from '../table.js';

export type Quad = QuadPattern<ActiveGraph>;

/** The only terms that some variables can have. */
export type Choices = ReadonlyMap<Operand, Term[]>;

/** The partitions to read, of a table by component that has all matches. */
export interface Within {
  table: Table;
  keys: number[];
  /** To be bound to the partition of each match. */
  variable?: Variable;
  /** Whether the matches in one partition fit in a hash table. */
  isHashed?: boolean;
}

/** Columns, each with what a pattern has in its place. */
type Positions = [Sql, Operand | undefined][];

/** A variable takes the first column that it stands for. Its other columns, and constants, are tests. */
export function unify(positions: Positions, choices: Choices = new Map()) {
  const sources = new Map<Variable, Sql>();
  const tests: Sql[] = [];
  const pending = [...positions];
  for (const [source, operand] of pending) {
    if (operand === undefined) continue;
    if (isOpenTripleTerm(operand)) {
      const parts = tripleTermParts(operand);
      tests.push(isTripleTermSql(source));
      pending.push(...tripleParts(source).map((part, i): Positions[number] => [part, parts[i]]));
    } else if (!isVariable(operand)) tests.push(`${source} = ${text(operand)}`);
    else if (sources.has(operand)) tests.push(`${source} = ${sources.get(operand)}`);
    else sources.set(operand, source);
    if (choices.has(operand)) tests.push(`${source} IN ${list(choices.get(operand)!)}`);
  }
  const items = Array.from(sources, ([variable, source]) => `${source} AS ${column(variable)}`);
  return { variables: [...sources.keys()], items: selectList(items), tests };
}

/** Whether one scan of property tables gives their join. Its rows are those of one graph each. */
export function formStar(a: Quad, b: Quad, dataset: SparkQueryDataset): boolean {
  return (
    a.subject === b.subject &&
    a.graph.name === b.graph.name &&
    a.graph.variable === b.graph.variable &&
    !isVariable(a.predicate) &&
    !isVariable(b.predicate) &&
    !dataset.isMerged(a.graph) &&
    dataset.snapshot.star([a.predicate, b.predicate]) !== undefined
  );
}

/** Of one triple pattern, or of several that form a star. */
export function scan(
  quads: Quad[],
  dataset: SparkQueryDataset,
  choices?: Choices,
  within?: Within,
): Relation {
  const { snapshot } = dataset;
  const [{ subject, predicate, object, graph }] = quads;
  const isStar = quads.length > 1;
  const predicates = isVariable(predicate)
    ? choices?.get(predicate)
    : quads.map((quad) => quad.predicate);
  const from = within
    ? partitionsOf(within, predicates, isStar)
    : isStar
      ? snapshot.star(predicates!)!
      : snapshot.quads(predicates);
  const rest: Positions = isStar
    ? quads.map((quad, i) => [`o${i}`, quad.object])
    : [
        ['p', predicate],
        ['o', object],
      ];
  const { variables, items, tests } = unify(
    [['s', subject], ...rest, ['g', graph.variable], ['part', within?.variable]],
    choices,
  );
  const select = dataset.isMerged(graph) ? 'SELECT DISTINCT' : 'SELECT';
  const sql = `${select} ${items} FROM ${from}${whereClause([...tests, ...dataset.tests(graph)])}`;
  const estimate = quads.map((quad) => estimateQuad(quad, snapshot)).reduce(joined);
  return {
    ...relationOf(
      table([], () => sql),
      variables,
      variables,
      estimate.rows,
    ),
    estimate,
  };
}

function partitionsOf(
  { table, keys }: Within,
  predicates: Term[] | undefined,
  isStar: boolean,
): Sql {
  const schema = schemaOf(table);
  const all = isStar
    ? schema.star!(table, predicates!, ', part')
    : schema.scan(table, predicates, ', part');
  if (keys.length === table.partitions!.keys.length) return `(${all})`;
  return `(SELECT * FROM (${all}) WHERE part IN (${keys.join(', ') || 'NULL'}))`;
}

/** From conditions such as `?p = :a` and `?p IN (:a, :b)`, so that scans read no more than those. */
export function choicesIn(conditions: Condition[]): Choices {
  const choices = new Map<Operand, Term[]>();
  for (const { expression } of conditions) {
    const pairs = (isCall(expression, '||') ? expression.operands : [expression]).map(identityOf);
    const variable = pairs[0]?.variable;
    if (variable && pairs.every((pair) => pair?.variable === variable))
      choices.set(variable, [...new Set(pairs.map((pair) => pair!.term))]);
  }
  return choices;
}

/** An IRI and a plain string are equal to nothing but themselves. */
function identityOf(expression: Expression): { variable: Variable; term: Term } | undefined {
  if (!isCall(expression, '=', 'sameterm')) return undefined;
  const sides = expression.operands.flatMap((operand) => operandOf(operand) ?? []);
  const [variable, term] = [sides.find(isVariable), sides.find((side) => !isVariable(side))];
  if (!variable || !term) return undefined;
  return expression.name === 'sameterm' || isIri(term) || term.endsWith('"')
    ? { variable, term }
    : undefined;
}
