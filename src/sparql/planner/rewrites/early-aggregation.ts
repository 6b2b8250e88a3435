/**
 * A join repeats each measured row for every partner. Where that is many, the triple patterns that
 * give the measures are aggregated first, by the variables that the rest needs, and the totals are joined.
 */
import { Kind } from '../../../rdf/kind.js';
import { thresholds } from '../../../runtime/thresholds.js';
import { objectKinds } from '../../../store/indexes/object-kinds.js';
import {
  isVariable,
  variablesAmong,
  type Aggregate,
  type Expression,
  type Pattern,
  type Triple,
  type Variable,
} from '../../algebra/algebra.js';
import { call, filter, join, reference } from '../../algebra/build.js';
import { expressionVariables, mentionedVariables } from '../../algebra/variables.js';
import { NUMERIC_CASTS } from '../../expressions/numbers/compile-numbers.js';
import { conditionsOf, isCall } from '../conditions.js';
import {
  estimatePattern,
  estimateTriple,
  groupCount,
  joined,
  joinedRows,
  ONE_ROW,
} from '../estimates/estimate.js';
import type { Pipeline } from '../pipeline.js';
import type { Planning } from '../planning.js';
import { isSelfContained } from './correlation.js';

type Group = Extract<Pattern, { type: 'group' }>;

const MOST_TRIPLES = 16;

const variablesIn = ({ subject, predicate, object }: Triple) =>
  variablesAmong([subject, predicate, object]);

/** A pattern with the same solutions, if one that aggregates early looks far cheaper. */
export function aggregatedEarly(group: Group, pipeline: Pipeline): Pattern | undefined {
  const { planning } = pipeline;
  const { input, keys, aggregates } = group;
  if (keys.length === 0 || !pipeline.startsAlone || planning.options.planner) return undefined;
  if (planning.aggregatedEarly.has(group)) return undefined;
  const [body, condition] = input.type === 'filter' ? [input.input, input.condition] : [input];
  const [first, ...others] = body.type === 'join' ? body.inputs : [body];
  if (first.type !== 'bgp' || first.triples.length > MOST_TRIPLES) return undefined;
  const measured = aggregates.flatMap(({ expression }) =>
    expression ? [...expressionVariables(expression)] : [],
  );
  // Mere counts need no rewrite, as rows carry weights.
  if (aggregates.every(({ name }) => name === 'count') || measured.length === 0) return undefined;
  if (!measured.every((variable) => mentionedVariables(first).has(variable))) return undefined;

  const conditions = conditionsOf(condition, new Set());
  function split(early: Triple[]) {
    const own = new Set(early.flatMap(variablesIn));
    const inside = conditions.filter(
      ({ late, expression }) =>
        !late && [...expressionVariables(expression)].every((v) => own.has(v)),
    );
    const outside = conditions.filter((one) => !inside.includes(one)).map((one) => one.expression);
    const rest = join([
      { type: 'bgp', triples: triples.filter((one) => !early.includes(one)) },
      ...others,
    ]);
    const needed = mentionedVariables(filter(rest, outside));
    const boundary = [...own].filter((one) => keys.includes(one) || needed.has(one));
    return { early, inside: inside.map(({ expression }) => expression), outside, rest, boundary };
  }

  const { triples } = first;
  const best = cheapestSplit(triples, others, measured, split, pipeline);
  if (!best || !aggregates.every((one) => isDivisible(one, triples, planning))) return undefined;
  if (!isSelfContained(group)) return undefined;

  const { partial, final, means } = inTwoStages(aggregates, planning);
  const inner: Group = {
    type: 'group',
    input: filter({ type: 'bgp', triples: best.early }, best.inside),
    keys: best.boundary,
    aggregates: partial,
  };
  const outer: Group = {
    type: 'group',
    input: filter(join([best.rest, inner]), best.outside),
    keys,
    aggregates: final,
  };
  planning.aggregatedEarly.add(inner).add(outer);
  return means.reduce<Pattern>((input, mean) => ({ type: 'extend', input, ...mean }), outer);
}

/** Starts with the patterns that have a measure, and adds the connected one that leaves the fewest rows. */
function cheapestSplit<Split extends { boundary: Variable[] }>(
  triples: Triple[],
  others: Pattern[],
  measured: Variable[],
  split: (early: Triple[]) => Split,
  { graph, planning }: Pipeline,
): Split | undefined {
  if (triples.length + others.length < 2) return undefined;
  const estimates = new Map(triples.map((one) => [one, estimateTriple(one, graph, planning)]));
  const hasMeasure = (triple: Triple) => variablesIn(triple).some((one) => measured.includes(one));
  let estimate = ONE_ROW;
  const early: Triple[] = [];
  const stages: { split: Split; rows: number; groups: number }[] = [];
  const rowsWith = (triple: Triple) => joinedRows(estimate, estimates.get(triple)!);
  for (let left = triples; left.length > 0;) {
    const connected = left.filter((one) => variablesIn(one).some((v) => estimate.distinct.has(v)));
    const [next] = (early.length > 0 ? connected : left.filter(hasMeasure)).sort(
      (a, b) => rowsWith(a) - rowsWith(b),
    );
    if (!next) break;
    estimate = joined(estimate, estimates.get(next)!);
    early.push(next);
    left = left.filter((one) => one !== next);
    if (!measured.every((variable) => estimate.distinct.has(variable))) continue;
    const parts = split([...early]);
    // Without keys, a group would give a solution even for no rows.
    if (parts.boundary.length > 0 && left.length + others.length > 0)
      stages.push({
        split: parts,
        rows: estimate.rows,
        groups: groupCount(estimate, parts.boundary),
      });
  }
  const { rows: total } = [
    ...triples.filter((one) => !early.includes(one)).map((one) => estimates.get(one)!),
    ...others.map((other) => estimatePattern(other, graph, planning)),
  ].reduce(joined, estimate);
  const costOf = ({ rows, groups }: (typeof stages)[number]) => rows + (total * groups) / rows;
  const [best] = stages.sort((a, b) => costOf(a) - costOf(b));
  const pays =
    best && total > thresholds.aggregatedRows && thresholds.rewriteGain * costOf(best) < total;
  return pays ? best.split : undefined;
}

/** Whether the aggregate of all rows follows from those of their parts. */
function isDivisible(
  { name, distinct, expression }: Aggregate,
  triples: Triple[],
  { tensor, dictionary }: Planning,
): boolean {
  const hasNoTemporals = (variable: Variable) =>
    triples.some(
      ({ predicate, object }) =>
        object === variable &&
        !isVariable(predicate) &&
        tensor
          .layersOf(dictionary.find(predicate))
          .every(({ slice }) => !objectKinds.of(slice, dictionary)[Kind.Temporal]),
    );
  // Some durations have a sum though a part of them has none, as with a month less a day.
  const isNoDuration = (one: Expression): boolean => {
    if (one.type === 'variable') return hasNoTemporals(one.variable);
    if (one.type === 'term') return dictionary.kind(dictionary.intern(one.term)) !== Kind.Temporal;
    if (isCall(one, '+', '-', '*', '/')) return one.operands.every(isNoDuration);
    return one.type === 'call' && NUMERIC_CASTS.has(one.name);
  };
  if (name === 'min' || name === 'max') return true;
  if (distinct) return false;
  return name === 'count' || ((name === 'sum' || name === 'avg') && isNoDuration(expression!));
}

function inTwoStages(aggregates: Aggregate[], planning: Planning) {
  const [partial, final]: Aggregate[][] = [[], []];
  const means: { variable: Variable; expression: Expression }[] = [];
  function stage(name: Aggregate['name'], expression: Expression | undefined, variable: Variable) {
    const part = planning.hidden('part');
    partial.push({ name, expression, variable: part, distinct: false });
    const merging = name === 'count' ? 'sum' : name;
    final.push({ name: merging, expression: reference(part), variable, distinct: false });
    return reference(variable);
  }
  for (const { name, expression, variable } of aggregates) {
    if (name !== 'avg') stage(name, expression, variable);
    else {
      const sum = stage('sum', expression, planning.hidden('sum'));
      const count = stage('count', undefined, planning.hidden('count'));
      means.push({ variable, expression: call('/', sum, count) });
    }
  }
  return { partial, final, means };
}
