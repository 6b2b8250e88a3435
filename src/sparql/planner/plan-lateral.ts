/**
 * The right side of a LATERAL is a plan of its own, with the left side's variables as parameters. It
 * runs once for each distinct tuple of those, and looks up only what that tuple needs.
 */
import type { Expression, Pattern, Variable } from '../algebra/algebra.js';
import { call, reference } from '../algebra/build.js';
import { childrenOf, mentionedVariables, possibleVariables } from '../algebra/variables.js';
import { isVolatile } from './conditions.js';
import type { Pipeline } from './pipeline.js';
import { withCounts } from './estimates/value-counts.js';

export function planLateral(
  { left, right }: Extract<Pattern, { type: 'lateral' }>,
  pipeline: Pipeline,
): void {
  pipeline.plan(left);
  pipeline.bindGraph();
  const parameters = parametersOf(right, pipeline);
  const apart = pipeline.apart(parameters);
  apart.outside = new Set([...pipeline.outside, ...pipeline.inScope()]);
  apart.plan(right);

  const variables = [...possibleVariables(right)];
  const shared = variables.filter((variable) => pipeline.mayBind(variable));
  const certain = variables.filter((variable) => apart.certain.has(variable));
  const rows = pipeline.estimate.rows * apart.estimate.rows;
  const added = certain.filter((variable) => !pipeline.certain.has(variable));
  const distinct = withCounts(
    pipeline.estimate.distinct,
    added.map((variable) => [variable, rows]),
  );
  pipeline.sortedBy = undefined;
  pipeline.add(
    { type: 'hash-join', plan: apart.steps, parameters, variables, shared },
    { certain, possible: variables, estimate: { rows, distinct } },
  );
}

function parametersOf(right: Pattern, pipeline: Pipeline): Map<Variable, Variable> {
  const parameters = new Map<Variable, Variable>();
  const hold = (expression: Expression) => {
    const variable = pipeline.planning.hidden('outer');
    pipeline.add({ type: 'extend', variable, expression });
    return variable;
  };
  const { graphVariable } = pipeline;
  for (const variable of [
    ...mentionedVariables(right),
    ...(graphVariable ? [graphVariable] : []),
  ]) {
    if (pipeline.mayBind(variable))
      parameters.set(
        variable,
        pipeline.certain.has(variable) ? variable : hold(reference(variable)),
      );
  }
  // With RAND or the like, no two solutions may share a run, so each gets a parameter of its own.
  if (holdsVolatile(right)) {
    const own = hold(call('bnode'));
    parameters.set(own, own);
  }
  return parameters;
}

function holdsVolatile(root: Pattern): boolean {
  const nodes: (Pattern | Expression)[] = [root];
  for (const node of nodes) {
    if (node.type === 'call' && isVolatile(node)) return true;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return false;
}
