/** Finds the subqueries that a query has more than once, whatever their variables are called. */
import {
  isOpenTripleTerm,
  isVariable,
  variablesAmong,
  type Expression,
  type Pattern,
  type Select,
  type Variable,
} from '../../algebra/algebra.js';
import { childrenOf, possibleVariables } from '../../algebra/variables.js';
import { isSelfContained } from './correlation.js';

/** Each is compared as a whole, which is quadratic in their nesting. */
const MOST_SUBQUERIES = 64;

/** Subqueries with the same number have the same solutions, column for column, in the same graph. */
export interface Repeat {
  number: number;
  columns: Variable[];
}

export function repeatedSubqueries(root: Pattern): Map<Pattern, Repeat> {
  const subqueries: Select[] = [];
  const nodes = childrenOf(root);
  for (const node of nodes) {
    if (node.type === 'select' && isEvaluatedWhole(node)) subqueries.push(node);
    for (const child of childrenOf(node)) nodes.push(child);
  }
  const repeats = new Map<Pattern, Repeat>();
  if (subqueries.length < 2 || subqueries.length > MOST_SUBQUERIES) return repeats;
  const shapes = subqueries.map(shapeOf);
  subqueries.forEach((subquery, i) => {
    const number = shapes.indexOf(shapes[i]);
    if (number === shapes.lastIndexOf(shapes[i]) || !isSelfContained(subquery)) return;
    const columns = subquery.variables.filter((one) => possibleVariables(subquery).has(one));
    repeats.set(subquery, { number, columns });
  });
  return repeats;
}

/** Any other takes its input's solutions, and looks up only what they need. */
function isEvaluatedWhole({ input, distinct, offset, limit }: Select): boolean {
  let below: Pattern | Expression = input;
  while (below.type === 'extend' || below.type === 'filter') below = below.input;
  return distinct || offset > 0 || limit !== undefined || below.type === 'group';
}

function shapeOf(subquery: Select): string {
  const numbers = new Map<string, number>();
  const numberOf = (variable: Variable) =>
    numbers.get(variable) ?? numbers.set(variable, numbers.size).size - 1;
  return JSON.stringify(subquery, (key, value: unknown) => {
    if (typeof value !== 'string' || key === 'separator') return value;
    if (isVariable(value)) return numberOf(value);
    return isOpenTripleTerm(value)
      ? `${value} ${variablesAmong([value]).map(numberOf).join()}`
      : value;
  });
}
