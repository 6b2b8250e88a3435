/** The query for `facts: true`. */
import { factColumns, listedFacts } from '../table/facts/list-facts.js';
import { orderKeys } from '../table/planning/order.js';
import { axesOf, type Axes } from './axes.js';
import type { Context } from './context.js';
import { Operands } from './measures/operands.js';
import { valueOrder } from './order.js';
import { distinct, optional, select, values, type Lines, type Select } from './syntax.js';
import { factUnits, statementUnits, type Units } from './measures/units.js';

const once = ({ lines, variables, repeats }: Units): Lines =>
  repeats ? distinct(variables, lines) : lines;

/** `columns` are the list's. */
export function listQuery(context: Context, columns: string[]): Select {
  const { plan, request } = context;
  const listing = { ...context, plan: { ...plan, by: [] } };
  const variables = columns.map((column) => `?${column}`);
  const asked = orderKeys(request.order, columns).flatMap(({ column, descending }) =>
    valueOrder(`?${column}`, descending),
  );
  return {
    columns: variables,
    where: (plan.reader.facts ? facts : statements)(listing, axesOf(listing), variables),
    order: [...asked, ...(plan.reader.facts ? variables.slice(0, 1) : variables)],
    limit: request.limit,
    offset: request.offset,
  };
}

function facts(context: Context, axes: Axes, [fact, ...variables]: string[]): Lines {
  const { plan } = context;
  const operands = new Operands(context);
  const units = once(factUnits(context, axes));
  const lines = factColumns(plan.reader.facts!, listedFacts(plan)).flatMap(([name, route], i) => {
    const own = operands.along(route, { name, only: variables[i] });
    if (own.isSingle) return own.patterns.flat();
    const where = [...units, ...own.patterns.flat(), `FILTER(BOUND(${own.variable}))`];
    return optional(
      select({
        columns: [fact, `(MIN(${own.variable}) AS ${variables[i]})`],
        where,
        groups: [fact],
      }),
    );
  });
  return [...units, ...lines];
}

function statements(context: Context, axes: Axes, [, ...triple]: string[]): Lines {
  const { plan, names } = context;
  const properties = [
    ...new Set(
      plan.measures.flatMap((measure) => (measure.kind === 'statements' ? measure.property : [])),
    ),
  ];
  const chosen =
    properties.length > 0
      ? values(
          [triple[1]],
          properties.map((property) => [names.term(property)]),
        )
      : [];
  const units = statementUnits(context, axes, triple, properties);
  return once({ ...units, lines: [...chosen, ...units.lines] });
}
