/** Sorts a table's measures by what they count. */
import { localName } from '../../definition/keys.js';
import { statementsOf } from '../../table/measures.js';
import type { PlannedMeasure } from '../../table/planning/plan-measures.js';
import { aggregateOf, type Aggregate } from './aggregates.js';
import type { Axes } from '../axes.js';
import type { Context } from '../context.js';
import { Operands, valuesAmong, type Operand } from './operands.js';
import { patternUnits } from '../patterns/pattern-units.js';
import { summaryAggregate } from './summaries.js';
import { cellUnits, factUnits, statementUnits, type Units } from './units.js';

export interface Measured {
  units: Units;
  measures: (Aggregate & { column: string })[];
}

const COUNT: Aggregate = { patterns: [], form: 'COUNT(*)', isCount: true };

/** The table has a row wherever any of these has a unit. */
export function measuredUnits(context: Context, axes: Axes): Measured[] {
  const { plan, names } = context;
  const operands = new Operands(context);
  const all = new Map<unknown, Measured & { operand?: Operand }>();
  if (plan.reader.facts) all.set('facts', { units: factUnits(context, axes), measures: [] });
  else if (plan.measures.length === 0)
    all.set('cells', { units: cellUnits(context, axes), measures: [] });

  const ofFacts = (measure: PlannedMeasure): Aggregate => {
    if (measure.kind !== 'facts') return summaryAggregate(context, operands, measure);
    const { source, name, function: own } = measure;
    if ('route' in source && source.route.steps.length === 0) return COUNT;
    return aggregateOf(
      names,
      own,
      operands.of(source, name, own === 'count' || own === 'count-distinct'),
    );
  };
  for (const measure of plan.measures) {
    const key =
      measure.kind === 'statements'
        ? measure.property
        : measure.kind === 'pattern'
          ? measure
          : 'facts';
    if (measure.kind === 'pattern')
      all.set(key, { ...patternUnits(context, axes, measure), measures: [] });
    if (measure.kind === 'statements' && !all.has(key))
      all.set(key, { ...statements(context, axes, measure.property), measures: [] });
    const { measures, operand } = all.get(key)!;
    const aggregate =
      key === 'facts'
        ? ofFacts(measure)
        : operand
          ? aggregateOf(names, measure.function, operand)
          : COUNT;
    measures.push({ ...aggregate, column: measure.column });
  }
  return [...all.values()];
}

function statements(
  context: Context,
  axes: Axes,
  property: string,
): { units: Units; operand: Operand } {
  const { names, plan } = context;
  const { dictionary } = names.snapshot;
  const variable = names.variable(localName(property));
  const values = valuesAmong(
    statementsOf(plan.reader, dictionary.find(property)).objects,
    dictionary,
  );
  return {
    units: statementUnits(
      context,
      axes,
      [names.variable('subject'), names.term(property), variable],
      [property],
    ),
    operand: { variable, patterns: [], isSingle: true, isComplete: true, values },
  };
}
