/** How much of its answer a query fixes. Only so much can two layouts be held to agree on. */
import type { Expression, Pattern, Query, Select, Variable } from '../../sparql/algebra/algebra.js';
import { childrenOf, expressionVariables } from '../../sparql/algebra/variables.js';

export interface Certainty {
  fixes: 'rows' | 'count' | 'nothing';
  /** The columns whose values may differ from one run to the next. */
  openColumns: number[];
  /** A sum of doubles depends on the order in which they are added. */
  rounds: boolean;
  /** Which rows a LIMIT or OFFSET leaves then depends on the labels of blank nodes, if it cuts among any. */
  isCut: boolean;
}

const CHANGING_FUNCTIONS = ['rand', 'now', 'uuid', 'struuid'];
const CHOOSING_AGGREGATES = ['sample', 'group_concat'];

type Node = Pattern | Expression;

export function certaintyOf({ form, pattern: select }: Query): Certainty {
  const open = openVariables(select.input);
  const openColumns = select.variables.flatMap((variable, i) => (open?.has(variable) ? [i] : []));
  const rounds = nodesOf(select).some(
    (node) =>
      node.type === 'group' &&
      node.aggregates.some(({ name }) => /^(sum$|avg$|stdev_|var_)/.test(name)),
  );
  const isCut = cuts(select);
  // Elsewhere, rows that happen to be equal become one.
  const keepsRows = form === 'select' && !select.distinct;

  let fixes: Certainty['fixes'] = 'rows';
  if (!open || (openColumns.length > 0 && !keepsRows)) fixes = 'nothing';
  else if (isCut && form !== 'ask' && (openColumns.length > 0 || !ordersAll(select)))
    fixes = 'count';
  if (isCut && (form === 'construct' || form === 'describe')) fixes = 'nothing';
  return { fixes, openColumns, rounds, isCut };
}

/** The variables whose values are left open. Undefined if it is even open which solutions there are. */
function openVariables(pattern: Pattern): Set<Variable> | undefined {
  if (pattern.type !== 'extend' && pattern.type !== 'filter' && pattern.type !== 'group') {
    return nodesOf(pattern).some(leavesOpen) ? undefined : new Set();
  }
  const open = openVariables(pattern.input);
  if (!open) return undefined;
  const isOpen = (expression: Expression) =>
    nodesOf(expression).some(leavesOpen) ||
    [...expressionVariables(expression)].some((variable) => open.has(variable));

  if (pattern.type === 'filter') return isOpen(pattern.condition) ? undefined : open;
  if (pattern.type === 'extend')
    return isOpen(pattern.expression) ? open.add(pattern.variable) : open;
  if (pattern.keys.some((key) => open.has(key))) return undefined;
  const aggregates = pattern.aggregates.filter(
    ({ name, expression, over = [] }) =>
      CHOOSING_AGGREGATES.includes(name) ||
      (expression ? isOpen(expression) : over.some((variable) => open.has(variable))),
  );
  return new Set(aggregates.map(({ variable }) => variable));
}

function leavesOpen(node: Node): boolean {
  if (node.type === 'call') return CHANGING_FUNCTIONS.includes(node.name);
  if (node.type === 'select') return cuts(node);
  return (
    node.type === 'group' && node.aggregates.some(({ name }) => CHOOSING_AGGREGATES.includes(name))
  );
}

const cuts = ({ offset, limit }: Select) => offset > 0 || limit !== undefined;

/** Whether the first keys are just the columns, so that only equal rows tie. */
function ordersAll({ order, variables }: Select): boolean {
  const first = order
    .slice(0, variables.length)
    .map(({ expression }) => expression.type === 'variable' && expression.variable);
  return variables.every((variable) => first.includes(variable));
}

function nodesOf(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}
