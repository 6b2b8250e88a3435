/** A plan as JSON for people to read. */
import type { Warning } from '../rdf/warnings.js';
import {
  isVariable,
  variablesAmong,
  type Expression,
  type Operand,
  type Path,
  type Pattern,
} from './algebra/algebra.js';
import { childrenOf } from './algebra/variables.js';
import type { FilterErrors, Measurements } from './measurements.js';
import { plansIn } from './planner/linear.js';
import type { Plan, Step } from './planner/plan.js';

export interface ExplainedStep {
  operator: string;
  detail?: string;
  /** For a pattern: its variables minus its constants, counting what is bound by then as constant. */
  dof?: number;
  /** Set where counts showed the pattern that was next by DOF to be far dearer than this one. */
  overruled?: boolean;
  estimatedRows: number;
  /** Only after an analysis. The time includes the steps inside, but not those before. */
  rows?: number;
  milliseconds?: number;
  /** Likewise, for a step that read slices: the shards that it visited, and its lookups in them. */
  shards?: number;
  lookups?: number;
  /** Likewise, for a filter: the rows that it dropped because of an error, and one of them. */
  errors?: FilterErrors;
  /** The pipelines inside the step: one for each branch of a union, else one. */
  plans?: ExplainedStep[][];
}

export interface Explanation {
  /** The query's triple and path patterns, their variables, and those that several of them share. */
  patterns: number;
  variables: number;
  sharedVariables: number;
  /** Each step's input is the output of the one before it. */
  steps: ExplainedStep[];
  /** Only after an analysis: the solutions, of which ASK takes at most one. */
  rows?: number;
  /** Likewise: what CONSTRUCT or DESCRIBE made of them. */
  triples?: number;
  milliseconds?: number;
  /** Present if the query has any. */
  warnings?: Warning[];
}

export function countPatterns(root: Pattern): Omit<Explanation, 'steps'> {
  const patterns: Operand[][] = [];
  const pending: (Pattern | Expression)[] = [root];
  for (const node of pending) {
    if (node.type === 'path') patterns.push([node.subject, node.object]);
    if (node.type === 'bgp')
      patterns.push(...node.triples.map((t) => [t.subject, t.predicate, t.object]));
    pending.push(...childrenOf(node));
  }
  const uses = new Map<Operand, number>();
  for (const variable of patterns.flatMap((operands) => [...new Set(variablesAmong(operands))])) {
    uses.set(variable, (uses.get(variable) ?? 0) + 1);
  }
  return {
    patterns: patterns.length,
    variables: uses.size,
    sharedVariables: [...uses.values()].filter((count) => count > 1).length,
  };
}

export function explainPlan(plan: Plan, measurements: Measurements | undefined): ExplainedStep[] {
  return plan.map((step) => {
    const measured = measurements?.bySteps.get(step);
    const visits = measured?.visits;
    const errors = measurements?.errors.get(step);
    const plans = plansIn(step);
    const detail = detailOf(step);
    return {
      operator: nameOf(step),
      ...(detail && { detail }),
      ...(step.dof !== undefined && { dof: step.dof }),
      ...(step.overruled && { overruled: true }),
      estimatedRows: Math.ceil(step.estimatedRows ?? 1),
      ...(measured && { rows: measured.rows, milliseconds: roundTime(measured.milliseconds) }),
      ...(visits && visits.lookups > 0 && { shards: visits.shards.size, lookups: visits.lookups }),
      ...(errors && { errors }),
      ...(plans.length > 0 && { plans: plans.map((inner) => explainPlan(inner, measurements)) }),
    };
  });
}

export const roundTime = (milliseconds: number): number =>
  Math.max(0, Math.round(milliseconds * 1000) / 1000);

function nameOf(step: Step): string {
  if (step.type === 'match') return step.method;
  if (step.type === 'lookup') return step.name;
  if (step.type === 'hash-join' && step.reuse) return 'shared hash join';
  if (step.type === 'exists' && !isVariable(step.outcome))
    return step.outcome === 'keep' ? 'semi-join' : 'anti-join';
  return step.type.replace('-', ' ');
}

function detailOf(step: Step): string | undefined {
  switch (step.type) {
    case 'match':
    case 'path': {
      const triple = `${step.subject} ${step.type === 'path' ? pathText(step.path) : step.predicate} ${step.object}`;
      return step.graph.name ? `GRAPH ${step.graph.name} { ${triple} }` : triple;
    }
    case 'lookup':
      return step.detail;
    case 'filter':
      return expressionText(step.condition);
    case 'extend':
      return `${expressionText(step.expression)} AS ${step.variable}`;
    case 'graphs':
    case 'partition':
    case 'top-values':
      return step.variable;
    case 'value-key':
      return expressionText(step.expression);
    case 'extremes':
      return `${step.keepsGreatest ? 'MAX' : 'MIN'}(${expressionText(step.operand)}) ${step.keys.join(' ')}`.trim();
    case 'values':
    case 'distinct':
      return step.variables.join(' ');
    case 'hash-join':
    case 'minus':
      return step.shared.join(' ');
    case 'group':
      return step.keys.join(' ');
    case 'order':
      return step.keys
        .map(({ variable, descending }) => (descending ? `DESC(${variable})` : variable))
        .join(' ');
    case 'slice':
      return `OFFSET ${step.offset}${step.limit === undefined ? '' : ` LIMIT ${step.limit}`}`;
    case 'service':
      return step.service.endpoint;
    default:
      return undefined;
  }
}

export function expressionText(expression: Expression): string {
  if (expression.type === 'term') return expression.term;
  if (expression.type === 'variable') return expression.variable;
  if (expression.type === 'exists') return 'EXISTS';
  const operands = expression.operands.map(expressionText);
  const isInfix = operands.length > 1 && !/^\w/.test(expression.name);
  return isInfix
    ? `(${operands.join(` ${expression.name} `)})`
    : `${expression.name}(${operands.join(', ')})`;
}

export function pathText(path: Path): string {
  if (path.type === 'link') return path.predicate;
  if (path.type === 'negated') return `!(${path.predicates.join('|')})`;
  if ('paths' in path)
    return `(${path.paths.map(pathText).join(path.type === 'sequence' ? '/' : '|')})`;
  if (path.type === 'inverse') return `^${pathText(path.path)}`;
  return (
    pathText(path.path) + { 'zero-or-more': '*', 'one-or-more': '+', 'zero-or-one': '?' }[path.type]
  );
}
