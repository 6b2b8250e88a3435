/** A rolled-up cube's measures, from what its summaries keep. */
import type { Term } from '../../../rdf/term.js';
import { measureProperty, partProperty } from '../../definition/iris.js';
import type { PlannedMeasure } from '../../table/planning/plan-measures.js';
import { aggregateOf, type Aggregate } from './aggregates.js';
import type { Context } from '../context.js';
import type { Operands } from './operands.js';
import { squareRoot, variance } from './stddev.js';

export function summaryAggregate(
  { plan, names }: Context,
  operands: Operands,
  { name, function: own }: PlannedMeasure,
): Aggregate {
  const { definition } = plan.reader.facts!;
  const read = (predicate: Term, wish: string) =>
    operands.along({ steps: [{ type: 'link', predicate }] }, { name: `${name}_${wish}` });
  const part = (kind: string) => read(partProperty(definition, name, kind), kind);
  if (own !== 'avg' && own !== 'stddev') {
    const result = read(measureProperty(definition, name), 'part');
    if (own === 'count' || own === 'count-distinct') {
      const count = result.isComplete ? result.variable : `COALESCE(${result.variable}, 0)`;
      return { patterns: result.patterns, form: `SUM(${count})`, isCount: true };
    }
    // A table with a median or a distinct count has one summary in each row, or is refused.
    return aggregateOf(names, own === 'median' ? 'max' : own, result);
  }
  const [count, sum] = [part('count'), part('sum')];
  const patterns = [...count.patterns, ...sum.patterns];
  if (own === 'avg')
    return {
      patterns,
      form: `SUM(COALESCE(${sum.variable}, 0)) / SUM(COALESCE(${count.variable}, 0))`,
    };
  const deviations = part('deviations');
  const moments = { count: count.variable, sum: sum.variable, deviations: deviations.variable };
  return {
    patterns: [...patterns, ...deviations.patterns, [`FILTER(BOUND(${count.variable}))`]],
    form: (input, result) => variance(names, moments, input, result),
    finish: (result, column) => squareRoot(names, result, column, false),
  };
}
