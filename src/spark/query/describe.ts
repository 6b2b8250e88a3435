/**
 * The concise bounded description of each resource in the default graph: its triples, and in turn
 * those of the blank nodes they lead to and of the nodes that reify them. https://www.w3.org/submissions/CBD/
 */
import { iri } from '../../rdf/term.js';
import { RDF, rdf } from '../../rdf/vocabulary.js';
import { isVariable, type Operand } from '../../sparql/algebra/algebra.js';
import { blankNodesIn, spellTriple } from '../expressions/triples/parts.js';
import type { SparkQueryDataset } from './dataset.js';
import { join } from './join.js';
import { column, type Relation } from './relation.js';
import { scan } from './patterns/scan.js';
import { concatenated, table, type Table } from './table.js';
import { inlineTable } from './patterns/values.js';

const [S, P, O, REIFIER] = (['?s', '?p', '?o', '?reifier'] as const).map(column);

export function describe(
  resources: Operand[],
  solutions: Relation,
  dataset: SparkQueryDataset,
): Table {
  const match = (subject: Operand, predicate: Operand, object: Operand) =>
    scan([{ subject, predicate, object, graph: {} }], dataset);
  const triples = match('?s', '?p', '?o');
  const parts = Object.entries({ subject: '?s', predicate: '?p', object: '?o' }).map(
    ([name, variable]) => ({ predicate: iri(RDF + name), variable }),
  );

  const links = [
    table(
      [triples.table],
      (from) => `SELECT ${S} AS origin, explode(${blankNodesIn(O)}) AS node FROM ${from}
        WHERE left(${O}, 1) = '_' OR left(${O}, 2) = '<<'`,
    ),
  ];
  if (parts.every(({ predicate }) => dataset.snapshot.predicates.has(predicate))) {
    const statements = parts
      .map(({ predicate, variable }) => match('?reifier', predicate, variable))
      .reduce((left, right) => join(left, right));
    const asserted = join(statements, triples, 'LEFT SEMI');
    links.push(
      table([asserted.table], (from) => `SELECT ${S} AS origin, ${REIFIER} AS node FROM ${from}`),
    );
  }
  if (dataset.snapshot.predicates.has(iri(rdf.reifies))) {
    const reifiers = match('?reifier', iri(rdf.reifies), '?o');
    const sql = (l: string, r: string) => `SELECT l.${S} AS origin, r.${REIFIER} AS node
      FROM ${l} l JOIN ${r} r ON ${spellTriple(`l.${S}`, `l.${P}`, `l.${O}`)} = r.${O}`;
    links.push(table([triples.table, reifiers.table], sql));
  }
  const round = (nodes: string, next: string) =>
    `SELECT l.node FROM ${next} l LEFT SEMI JOIN ${nodes} r ON l.origin = r.node`;
  const described = {
    ...table([namedNodes(resources, solutions), concatenated(links)], round),
    repeats: true,
  };
  return table(
    [triples.table, described],
    (l, r) =>
      `SELECT ${S} AS s, ${P} AS p, ${O} AS o FROM ${l} l LEFT SEMI JOIN ${r} r ON l.${S} = r.node`,
  );
}

function namedNodes(resources: Operand[], solutions: Relation): Table {
  const constants = inlineTable(
    ['node'],
    resources.flatMap((resource) => (isVariable(resource) ? [] : [[resource]])),
  );
  const columns = resources
    .filter(isVariable)
    .filter((variable) => solutions.variables.has(variable))
    .map(column);
  if (columns.length === 0) return constants;
  const values = (from: string) =>
    `SELECT explode(array(${columns.join(', ')})) AS node FROM ${from}`;
  return concatenated([
    constants,
    table(
      [solutions.table],
      (from) => `SELECT DISTINCT node FROM (${values(from)}) WHERE node IS NOT NULL`,
    ),
  ]);
}
