/**
 * Whether some `?w` of a key is greater than `?v` depends only on the greatest. So where just the
 * existence of a match counts, the pattern is matched once and cut down to the extremes of each key.
 */
import type { Expression, Pattern, Variable } from '../../algebra/algebra.js';
import { connect, filter } from '../../algebra/build.js';
import {
  certainVariables,
  expressionVariables,
  possibleVariables,
} from '../../algebra/variables.js';
import { conditionsOf, isCall } from '../conditions.js';
import { type Estimate, estimatePattern, groupCount } from '../estimates/estimate.js';
import type { Pipeline } from '../pipeline.js';
import { joinByHash, makesManyPairs, parametersApart } from '../plan-apart.js';
import { isSelfContained, onlyJoinsOn } from './correlation.js';
import { readsOnly } from './join-keys.js';

const MOST_ALTERNATIVES = 4;

type IsOwn = (variable: Variable) => boolean;

/** A conjunction, with the inequality in it that decides which solutions are kept. */
interface Alternative {
  conjuncts: Expression[];
  inequality: Expression;
  operand: Expression;
  keepsGreatest: boolean;
}

/**
 * Appends steps that give at least one solution for each input that has a match which passes the
 * condition, and none for any other. False, with nothing appended, if it does not apply or pay.
 */
export function planInequalityJoin(
  pattern: Pattern,
  condition: Expression | undefined,
  branch: Pipeline,
): boolean {
  const conditions = conditionsOf(condition, possibleVariables(pattern));
  if (conditions.length === 0 || conditions.some(({ late }) => late)) return false;
  const isCertain = (variable: Variable) => certainVariables(pattern).has(variable);
  const isOwn = (variable: Variable) =>
    isCertain(variable) || (possibleVariables(pattern).has(variable) && !branch.mayBind(variable));
  const conjuncts = conditions.map(({ expression }) => expression);
  const local = conjuncts.filter((one) => [...expressionVariables(one)].every(isOwn));
  const correlated = conjuncts.filter((one) => !local.includes(one));
  const alternatives = alternativesOf(correlated, isOwn, possibleVariables(pattern));
  if (
    !alternatives ||
    ![...parametersApart(pattern, branch).keys()].every((one) => onlyJoinsOn(pattern, one)) ||
    !makesManyPairs(
      branch.estimate,
      withEqualities(estimatePattern(pattern, branch.graph, branch.planning), correlated),
    ) ||
    !isSelfContained(pattern)
  )
    return false;

  const filtered = filter(pattern, local);
  if (alternatives.length === 1) joinWithExtremes(filtered, alternatives[0], isOwn, branch);
  else {
    const branches = alternatives.map((alternative) => {
      const own = branch.branch();
      joinWithExtremes(filtered, alternative, isOwn, own);
      return own.steps;
    });
    branch.add({ type: 'union', branches });
  }
  return true;
}

/** `?a = ?b` joins as a shared variable does, so each of the two gets the other's distinct values. */
function withEqualities(estimate: Estimate, conjuncts: Expression[]): Estimate {
  const distinct = new Map(estimate.distinct);
  for (const conjunct of conjuncts) {
    if (!isCall(conjunct, '=', 'sameterm')) continue;
    const sides = conjunct.operands.flatMap((one) => (one.type === 'variable' ? one.variable : []));
    const own = sides.find((side) => estimate.distinct.has(side));
    if (own) for (const side of sides) distinct.set(side, estimate.distinct.get(own)!);
  }
  return { ...estimate, distinct };
}

/** `?w > ?v || ?w = ?v && ?other > ?row` has two, each with an inequality of its own. */
function alternativesOf(
  conjuncts: Expression[],
  isOwn: IsOwn,
  binds: ReadonlySet<Variable>,
): Alternative[] | undefined {
  const withInequality = (all: Expression[]): Alternative | undefined => {
    for (const inequality of all) {
      if (!isCall(inequality, '<', '<=', '>', '>=')) continue;
      const side = inequality.operands.findIndex((operand) => readsOnly(operand, isOwn));
      if (side < 0 || !readsOnly(inequality.operands[1 - side], (one) => !binds.has(one))) continue;
      const keepsGreatest = inequality.name.startsWith('>') === (side === 0);
      return { conjuncts: all, inequality, operand: inequality.operands[side], keepsGreatest };
    }
    return undefined;
  };
  const single = withInequality(conjuncts);
  if (single) return [single];
  const choice = conjuncts.find((one) => isCall(one, '||'));
  if (choice?.type !== 'call' || choice.operands.length > MOST_ALTERNATIVES) return undefined;
  const others = conjuncts.filter((one) => one !== choice);
  const each = choice.operands.map((operand) =>
    withInequality([
      ...conditionsOf(operand, binds).map(({ expression }) => expression),
      ...others,
    ]),
  );
  return each.every((one) => one !== undefined) ? each : undefined;
}

function joinWithExtremes(
  pattern: Pattern,
  { conjuncts, inequality, operand, keepsGreatest }: Alternative,
  isOwn: IsOwn,
  branch: Pipeline,
): void {
  const binds = possibleVariables(pattern);
  const { graphVariable } = branch;
  // The graph is bound before any EXISTS, and each graph has extremes of its own.
  const parameters = new Map(graphVariable ? [[graphVariable, graphVariable]] : []);
  const apart = branch.apart(parameters);
  apart.plan(pattern);

  const others = conjuncts.filter((one) => one !== inequality);
  const exclusion = others.find((one) => excludedBy(one, isOwn, binds));
  const read = others.flatMap((one) => (one === exclusion ? [] : [...expressionVariables(one)]));
  const keys = [...binds].filter((one) => branch.mayBind(one) || read.includes(one));
  const rival = exclusion && excludedBy(exclusion, isOwn, binds);
  const rows = groupCount(apart.estimate, keys);
  apart.add(
    { type: 'extremes', keys, operand, keepsGreatest, rival },
    { estimate: { ...apart.estimate, rows } },
  );

  branch.pending = conditionsOf(connect('&&', conjuncts), binds);
  joinByHash(apart, [...binds], parameters, branch);
  for (const { expression } of branch.pending.splice(0))
    branch.add({ type: 'filter', condition: expression });
}

/** The `?other` of `?other != ?row`, where `?row` comes from outside. */
function excludedBy(
  conjunct: Expression,
  isOwn: IsOwn,
  binds: ReadonlySet<Variable>,
): Variable | undefined {
  const negated = isCall(conjunct, '!') ? conjunct.operands[0] : undefined;
  const test = negated ?? conjunct;
  if (!isCall(test, ...(negated ? ['=', 'sameterm'] : ['!=']))) return undefined;
  const sides = test.operands.flatMap((one) => (one.type === 'variable' ? one.variable : []));
  return sides.some((side) => !binds.has(side)) ? sides.find(isOwn) : undefined;
}
