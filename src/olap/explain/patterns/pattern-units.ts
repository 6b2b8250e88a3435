import { measurePattern } from '../../table/pattern.js';
import type { PlannedMeasure } from '../../table/planning/plan-measures.js';
import { groupedCells } from '../../table/rows.js';
import type { Axes } from '../axes.js';
import type { Context } from '../context.js';
import type { Operand } from '../measures/operands.js';
import { PatternWriter } from './pattern-writer.js';
import { bind, block, type Lines } from '../syntax.js';
import type { Units } from '../measures/units.js';

/**
 * The units are the pattern's distinct solutions, with their cell if they count in each. Without an
 * operand, they are counted.
 */
export function patternUnits(
  context: Context,
  { levels }: Axes,
  measure: Extract<PlannedMeasure, { kind: 'pattern' }>,
): { units: Units; operand?: Operand } {
  const { plan, names, cell } = context;
  const { query, value, per, name } = measure;
  const writer = new PatternWriter(context);
  const variables = query.pattern.variables.map(writer.variable);
  const { population, values } = measurePattern(plan.reader.cube, measure, groupedCells(plan));
  const units = {
    lines: [
      "# The pattern, in each cell's knowledge.",
      ...block('', writer.inCell(query.pattern.input)),
      ...levels,
    ],
    variables: per === 'cell' ? [cell, ...variables] : variables,
    repeats: true,
  };
  if (!value || !values) return { units };
  const variable =
    value.type === 'variable' ? writer.variable(value.variable) : names.variable(`${name}_value`);
  const patterns: Lines[] =
    value.type === 'variable' ? [] : [[bind(writer.expression(value), variable)]];
  const { codes, terms, dictionary } = values;
  const count = codes.ids.length * (per === 'cell' ? population.cells.length : 1);
  const known = { ids: terms.subarray(1), count, dictionary };
  return {
    units,
    operand: {
      variable,
      patterns,
      isSingle: true,
      isComplete: !codes.ids.includes(0),
      values: known,
    },
  };
}
