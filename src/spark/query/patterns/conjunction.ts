/** A group of patterns, joined in the order of their degrees of freedom. */
import {
  isOpenTripleTerm,
  isVariable,
  variablesAmong,
  type Pattern,
  type Variable,
} from '../../../sparql/algebra/algebra.js';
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
import { joinByComponent } from './by-component.js';
import { Islands } from './islands.js';
import { estimateOf, explained, type Relation } from '../relation.js';
import { choicesIn, formStar, scan, type Choices, type Quad, type Within } from './scan.js';

type QuadUnit = Joinable & { quad: Quad; pattern?: undefined; dof?: number };
type Unit = QuadUnit | (Joinable & { quad?: undefined; pattern: Pattern; dof?: number });

/** What holds for all patterns of the group. */
interface Group {
  choices: Choices;
  nonLiterals: ReadonlySet<string>;
  /** The variables that are only the names of graphs. */
  weak: ReadonlySet<Variable>;
}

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
  const group: Group = {
    choices: choicesIn(conditions),
    nonLiterals: new Set(quads.flatMap(({ subject, predicate }) => [subject, predicate])),
    weak: graphNamesOnly(units, context),
  };
  const islands = new Islands(conditions, group.weak, context, units.length > 1);

  for (let left = inDofOrder(units, context); left.length > 0;) {
    const [unit] = left;
    const inside = { ...context, seeds: [...islands.relations, ...context.seeds] };
    let taken: Unit[] = [unit];
    if (unit.quad && context.dataset.locality?.covers(unit.quad)) {
      const connected = (taken = componentOf(unit, left, group, context));
      const tests = islands.take(new Set(connected.flatMap(({ variables }) => variables)));
      const relation = joinConnected(connected, tests, group, inside);
      if (connected.length > 1) islands.add(relation);
      else islands.addScan(relation);
    } else if (unit.quad) {
      const star = (taken = starOf(unit, left, context));
      islands.addScan(scanOf(star, group, context));
    } else {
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
    left = left.filter((other) => !taken.includes(other));
  }
  return filter(agreeWithHolders(islands.merge(), matched, context), islands.pending, context);
}

function scanOf(star: QuadUnit[], group: Group, { dataset }: Context, within?: Within): Relation {
  const matches = scan(quadsOf(star), dataset, group.choices, within);
  const resources = new Set([...matches.variables].filter((name) => group.nonLiterals.has(name)));
  return explainScan({ ...matches, resources }, star);
}

const quadsOf = (units: Unit[]): Quad[] => units.flatMap(({ quad }) => quad ?? []);

/** The patterns that match in the same component as the first. They take their turn with it, as a star does. */
function componentOf(first: QuadUnit, units: Unit[], group: Group, context: Context): QuadUnit[] {
  const among = (others: Unit[]) =>
    new Set(context.dataset.locality!.connectedTo(first.quad, quadsOf(others), group.nonLiterals));
  let found = among(units.slice(1));
  if (context.planner === 'written') {
    const gap = units.findIndex(({ quad }) => !quad || !found.has(quad));
    if (gap >= 0) found = among(units.slice(1, gap));
  }
  return units.filter((unit): unit is QuadUnit => !!unit.quad && found.has(unit.quad));
}

function joinConnected(
  units: QuadUnit[],
  tests: Condition[],
  group: Group,
  context: Context,
): Relation {
  return joinByComponent(
    quadsOf(units),
    context.dataset.locality!,
    context,
    (withinOf, partition) => {
      const weak = new Set([...group.weak, ...(partition ? [partition] : [])]);
      const islands = new Islands(tests, weak, context, units.length > 1);
      for (let left = units; left.length > 0;) {
        const star = starOf(left[0], left, context);
        const within = withinOf(quadsOf(star));
        islands.addScan(scanOf(star, group, context, within), within.isHashed);
        left = left.filter((unit) => !star.includes(unit));
      }
      return filter(islands.merge(), islands.pending, context);
    },
  );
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
