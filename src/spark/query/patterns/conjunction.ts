/** A group of patterns, joined in the order of their degrees of freedom. */
import { isOpenTripleTerm, isVariable, variablesAmong, type Pattern, type Variable } from '../../../sparql/algebra/algebra.js';
import { certainVariables, possibleVariables } from '../../../sparql/algebra/variables.js';
import type { Condition } from '../../../sparql/planner/conditions.js';
import { flatten } from '../../../sparql/planner/conjunction.js';
import { joined, type Estimate } from '../../../sparql/planner/estimates/estimate.js';
import { dofOf, type Joinable } from '../../../sparql/planner/order/join-order.js';
import { unitsInOrder } from '../../../sparql/planner/order/long-join-order.js';
import { agreeWithHolders } from '../bind.js';
import { seedsOf, type Context } from '../context.js';
import type { ActiveGraph } from '../dataset.js';
import { estimateQuad, estimateRows } from '../estimate.js';
import { filter } from '../evaluate.js';
import { Islands } from './islands.js';
import { estimateOf, explained, type Relation } from '../relation.js';
import { choicesIn, formStar, scan, type Quad } from './scan.js';

type QuadUnit = Joinable & { quad: Quad; pattern?: undefined; dof?: number };
type Unit = QuadUnit | (Joinable & { quad?: undefined; pattern: Pattern; dof?: number });

export function translateConjunction(
  pattern: Pattern,
  context: Context,
  outer: Condition[],
): Relation {
  const { quads, others, conditions } = flatten<ActiveGraph>(pattern, context.graph, (name) => ({
    name,
    variable: isVariable(name) ? name : undefined,
  }));
  conditions.push(...outer);
  const units = [
    ...quads.map((quad) => quadUnit(quad, context)),
    ...others.map((other) => patternUnit(other, context)),
  ];
  const matched = units.flatMap((unit) => (unit.quad ? unit.variables : []));
  const choices = choicesIn(conditions);
  const nonLiterals = new Set(quads.flatMap(({ subject, predicate }) => [subject, predicate]));
  const islands = new Islands(
    conditions,
    graphNamesOnly(units, context),
    context,
    units.length > 1,
  );

  for (let left = inDofOrder(units, context); left.length > 0;) {
    const [unit] = left;
    const taken = unit.quad ? starOf(unit, left, context) : [];
    left = left.filter((other) => other !== unit && !taken.some((member) => member === other));
    if (unit.quad) {
      const star = taken.map(({ quad }) => quad);
      const matches = scan(star, context.dataset, choices);
      const resources = new Set([...matches.variables].filter((name) => nonLiterals.has(name)));
      islands.addScan(explainScan({ ...matches, resources }, taken));
    } else {
      const inside = { ...context, seeds: [...islands.relations, ...context.seeds] };
      const relation = context.translate(
        unit.pattern,
        inside,
        islands.take(certainVariables(unit.pattern)),
      );
      const steps = relation.steps.map((step) =>
        step.operator === 'path' && unit.dof !== undefined ? { ...step, dof: unit.dof } : step,
      );
      islands.add({ ...relation, steps });
    }
  }
  return filter(agreeWithHolders(islands.merge(), matched, context), islands.pending, context);
}

function quadUnit(quad: Quad, { dataset }: Context): Unit {
  const operands = [quad.subject, quad.predicate, quad.object];
  const variables = variablesAmong([...operands, quad.graph.variable ?? '']);
  // A triple term with variables is as free as its first.
  const positions = operands.map((one) => (isOpenTripleTerm(one) ? variablesAmong([one])[0] : one));
  return {
    quad,
    positions,
    variables,
    estimate: estimateQuad(quad, dataset.snapshot),
    fixedCost: 0,
  };
}

function patternUnit(pattern: Pattern, { dataset }: Context): Unit {
  const rows = estimateRows(pattern, dataset.snapshot);
  return {
    pattern,
    positions: pattern.type === 'path' ? [pattern.subject, '', pattern.object] : undefined,
    variables: [...possibleVariables(pattern)],
    estimate: estimateOf(rows, certainVariables(pattern)),
    fixedCost: 0,
    isData: pattern.type === 'values' || (pattern.type === 'extend' && rows <= 1),
  };
}

/** Counts of predicates are too rough to overrule that order. What the surroundings bind counts as bound. */
function inDofOrder(units: Unit[], context: Context): Unit[] {
  const seeds = seedsOf(context);
  let bound: Estimate = estimateOf(
    seeds[0]?.estimate.rows ?? 1,
    seeds.flatMap(({ certain }) => [...certain]),
  );
  return unitsInOrder(units, bound, [], context.planner ?? 'dof').map((unit) => {
    const dof = dofOf(unit, bound);
    bound = joined(bound, unit.estimate);
    return { ...unit, dof };
  });
}

/** A star takes its turn with its first pattern. In the written order, no pattern overtakes another. */
function starOf(first: QuadUnit, units: Unit[], { dataset, planner }: Context): QuadUnit[] {
  const star = [first];
  for (const unit of units.slice(1)) {
    if (unit.quad && formStar(first.quad, unit.quad, dataset)) star.push(unit);
    else if (planner === 'written') break;
  }
  return star;
}

/** Being in the same graph says too little of two patterns to join them early. */
function graphNamesOnly(units: Unit[], { graph }: Context): Set<Variable> {
  const elsewhere = new Set(
    units.flatMap((unit) => (unit.quad ? unit.positions! : unit.variables)),
  );
  const names = [graph, ...units.flatMap(({ quad }) => quad?.graph ?? [])].flatMap(
    ({ variable }) => variable ?? [],
  );
  return new Set(names.filter((name) => !elsewhere.has(name)));
}

function explainScan(relation: Relation, units: QuadUnit[]): Relation {
  return units.reduce((shown, { quad: { subject, predicate, object, graph }, dof }) => {
    const triple = `${subject} ${predicate} ${object}`;
    const detail = graph.name ? `GRAPH ${graph.name} { ${triple} }` : triple;
    return explained(shown, { operator: units.length > 1 ? 'star scan' : 'scan', detail, dof });
  }, relation);
}
