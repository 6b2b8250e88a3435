/**
 * The query for a table of measures. Where it can be, that is one GROUP BY. Otherwise subqueries aggregate,
 * and the query around them joins their rows and finds keys and labels.
 */
import { QC } from '../../rdf/vocabulary.js';
import { orderKeys } from '../table/planning/order.js';
import { axesOf } from './axes.js';
import type { Column } from './column.js';
import type { Context } from './context.js';
import { areOwnKeys, keyPattern, labelPattern } from './keys.js';
import { measuredUnits, type Measured } from './measures/measures.js';
import { memberOrder, valueOrder } from './order.js';
import {
  bind,
  optional,
  select,
  subquery,
  union,
  values,
  type Lines,
  type Select,
} from './syntax.js';
import { Groups } from './totals.js';

/** `hasUnits` says that anything passes `where`. */
export function measureQuery(context: Context, hasUnits: boolean): Select {
  const { plan, request, names } = context;
  const axes = axesOf(context);
  const { columns } = axes;
  const measured = measuredUnits(context, axes);
  const measures = measured.flatMap((own) => own.measures);
  const hasTotals = plan.sets.length > 1;
  // The first subquery has all rows, unless other units add some, or the total of nothing is a row.
  const isLed = measured.length === 1 && (hasUnits || !plan.sets.some((set) => set.length === 0));
  const isFlat =
    isLed &&
    columns.every(({ isKey }) => isKey) &&
    measures.every(({ form, finish }) => typeof form === 'string' && !finish);
  const summed = isFlat ? names.none : names.iri(`${QC}total`);
  const groups = new Groups(context, columns, summed, isFlat);

  const natural = columns.map((column, i) =>
    memberOrder(names, column, groups.variables[i], hasTotals),
  );
  const asked = orderKeys(request.order, plan.columns).flatMap(({ column, descending }) => {
    const own = measures.find((measure) => measure.column === column);
    const mayLack = !own || !(own.isCount || (own.isComplete && isLed));
    return (
      natural[columns.findIndex((other) => other.column === column)]?.by(descending) ??
      valueOrder(`?${column}`, descending, mayLack)
    );
  });
  const modifiers = {
    order: [...new Set([...asked, ...natural.flatMap((own) => own.by(false))])],
    limit: request.limit,
    offset: request.offset,
  };
  if (isFlat)
    return { ...together(groups, measured[0], ({ column }) => `?${column}`), ...modifiers };

  const where = [
    ...joinMeasures(context, groups, measured, isLed, summed),
    ...columns.flatMap((column, i) => [
      ...heading(context, column, groups.variables[i], summed),
      ...natural[i].lines,
    ]),
  ];
  return { columns: plan.columns.map((column) => `?${column}`), where, ...modifiers };
}

type Measure = Measured['measures'][number];

/** The measures of these units that can be taken in one pass. */
function together(
  groups: Groups,
  { units, measures }: Measured,
  resultOf: (measure: Measure) => string,
): Select {
  const shared = measures.flatMap((measure) =>
    typeof measure.form === 'string' ? [{ measure, form: measure.form }] : [],
  );
  const keys = groups.distinctVariables;
  return {
    columns: [...keys, ...shared.map(({ measure, form }) => `(${form} AS ${resultOf(measure)})`)],
    where: groups.of(
      units,
      shared.flatMap(({ measure }) => measure.patterns),
    ),
    groups: keys,
  };
}

function joinMeasures(
  { plan, names }: Context,
  groups: Groups,
  measured: Measured[],
  isLed: boolean,
  summed: string,
): Lines {
  const keys = groups.distinctVariables;
  const finishing: Lines = [];
  const resultOf = ({ column, finish, isCount, form }: Measure) => {
    if (!finish && (!isCount || (isLed && typeof form === 'string'))) return `?${column}`;
    const result = names.variable(`${column}_${finish ? 'variance' : 'count'}`);
    finishing.push(
      ...(finish?.(result, `?${column}`) ?? [bind(`COALESCE(${result}, 0)`, `?${column}`)]),
    );
    return result;
  };
  // Without GROUP BY, the aggregates of nothing would be a solution.
  const joined = (query: Select) =>
    optional(
      select({ ...query, having: query.having ?? (keys.length > 0 ? [] : ['COUNT(*) > 0']) }),
    );

  const parts: Lines[] = [];
  if (!isLed && keys.length > 0) {
    const total = plan.sets.length > 1 ? [values(keys, [keys.map(() => summed)])] : [];
    const where = union([
      ...measured.map(({ units }) => groups.of({ ...units, repeats: false })),
      ...total,
    ]);
    parts.push(['# The rows.', ...subquery({ columns: keys, where, distinct: true })]);
  }
  for (const own of measured) {
    const query = together(groups, own, resultOf);
    if (isLed ? query.columns.length > 0 : query.columns.length > keys.length)
      parts.push(isLed ? subquery(query) : joined(query));
    for (const measure of own.measures) {
      if (typeof measure.form === 'string') continue;
      const input = {
        where: groups.of(own.units, measure.patterns),
        groups: keys,
        weighted: (value: string, weight: string) =>
          groups.weighted(own.units, measure.patterns, value, weight),
      };
      parts.push([
        `# The measure ?${measure.column}.`,
        ...joined(measure.form(input, resultOf(measure))),
      ]);
    }
  }
  return [...parts.flat(), ...finishing];
}

/** From the variable that was grouped by to a column's key and label. */
function heading(
  { plan, names }: Context,
  { column, heading, isKey }: Column,
  group: string,
  summed: string,
): Lines {
  const { nodes, keys } = heading;
  const [name, hasTotals] = [`?${column}`, plan.sets.length > 1];
  const key =
    isKey || areOwnKeys(nodes, keys) ? group : hasTotals ? names.variable(`${column}_key`) : name;
  return [
    ...(key === group ? [] : keyPattern(names, plan.reader, { variable: group, nodes }, keys, key)),
    ...(key === name
      ? []
      : [bind(hasTotals ? `IF(sameTerm(${group}, ${summed}), ${names.none}, ${key})` : key, name)]),
    ...(plan.labels ? labelPattern(names, heading, group, name, `${name}_label`) : []),
  ];
}
