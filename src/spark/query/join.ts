/** Joins of compatible solutions, written so that Spark finds equalities to hash or sort by. */
import type { Variable } from '../../sparql/algebra/algebra.js';
import { joined } from '../../sparql/planner/estimates/estimate.js';
import type { Sql } from '../sql/text.js';
import { column, type Relation } from './relation.js';
import { allOf, selectList, table } from './table.js';

export type JoinKind = 'INNER' | 'LEFT' | 'LEFT SEMI' | 'LEFT ANTI';

/** More that a pair must meet. The left row is `l` and the right row `r`. */
export interface JoinTests {
  /** Each has one side's columns on either side. */
  equalities?: Sql[];
  others?: Sql[];
  /** Says that each partition of the right side fits in a hash table. */
  hashesRight?: boolean;
}

export function sharedVariables(left: Relation, right: Relation): Variable[] {
  return [...left.variables].filter((variable) => right.variables.has(variable));
}

/** The variable's value in a pair of compatible rows. */
export function mergedColumn(left: Relation, right: Relation, variable: Variable): Sql | undefined {
  const name = column(variable);
  if (!left.variables.has(variable)) return right.variables.has(variable) ? `r.${name}` : undefined;
  return left.certain.has(variable) || !right.variables.has(variable)
    ? `l.${name}`
    : `coalesce(l.${name}, r.${name})`;
}

export function join(
  left: Relation,
  right: Relation,
  kind: JoinKind = 'INNER',
  { equalities = [], others = [], hashesRight }: JoinTests = {},
): Relation {
  const shared = sharedVariables(left, right);
  const isCertain = (variable: Variable) =>
    left.certain.has(variable) && right.certain.has(variable);
  const equal = (variable: Variable) => `l.${column(variable)} = r.${column(variable)}`;
  const keys = [...shared.filter(isCertain).map(equal), ...equalities];
  const loose = shared.filter((variable) => !isCertain(variable));
  // Only an inner join may see a left row twice.
  const bucketed =
    keys.length > 0
      ? undefined
      : loose.find((variable) => kind === 'INNER' || right.certain.has(variable));
  const [leftRows, rightRows] = bucketed ? buckets(bucketed, left, right) : [asItIs, asItIs];
  const tests = [
    ...(bucketed ? ['l.bucket = r.bucket'] : keys),
    ...loose.map((variable) => `coalesce(${equal(variable)}, true)`),
    ...others,
  ];

  const merges = kind === 'INNER' || kind === 'LEFT';
  const variables = merges ? new Set([...left.variables, ...right.variables]) : left.variables;
  const items = Array.from(variables, (variable) => {
    const value = merges ? mergedColumn(left, right, variable)! : `l.${column(variable)}`;
    return value.endsWith(')') ? `${value} AS ${column(variable)}` : value;
  });
  return {
    table: table(
      [left.table, right.table],
      (l, r) =>
        `SELECT ${hashesRight ? '/*+ SHUFFLE_HASH(r) */ ' : ''}${selectList(items)} FROM ${leftRows(l)} l ${kind} JOIN ${rightRows(r)} r ON ${allOf(tests)}`,
    ),
    variables,
    certain: kind === 'INNER' ? new Set([...left.certain, ...right.certain]) : left.certain,
    resources: kind === 'INNER' ? new Set([...left.resources, ...right.resources]) : left.resources,
    estimate: kind === 'INNER' ? joined(left.estimate, right.estimate) : left.estimate,
    steps: left.steps,
  };
}

const asItIs = (from: string): Sql => from;

/**
 * Puts rows into buckets such that two rows that are compatible in the variable meet in exactly one:
 * that of their term, 'l' if the left leaves it unbound, or 'r' if only the right does.
 */
function buckets(variable: Variable, left: Relation, right: Relation): (typeof asItIs)[] {
  const name = column(variable);
  const [l, r] = [
    left.certain.has(variable) ? [] : ["'l'"],
    right.certain.has(variable) ? [] : ["'r'"],
  ];
  const into = (unbound: Sql[], bound: Sql[]) => (from: string) =>
    `(SELECT *, explode(IF(${name} IS NULL, array(${unbound.join(', ')}), array(${bound.join(', ')}))) AS bucket FROM ${from})`;
  return [into(["'l'"], [name, ...r]), into([...l, "'r'"], [name, ...l])];
}
