/** The patterns that bind what `by` names, and test what `where` names. */
import { pathOf, type Route } from '../definition/facts.js';
import { follow } from '../definition/follow.js';
import { UNKNOWN_KEY } from '../definition/keys.js';
import type { LevelField } from '../table/planning/fields.js';
import type { Heading } from '../table/headings.js';
import type { Filter, Grouping } from '../table/planning/plan.js';
import { levelWays, pathWays, type Ways } from '../table/ways.js';
import { conditionPattern } from './conditions.js';
import type { Context } from './context.js';
import { areOwnKeys, keyPattern } from './keys.js';
import { levelPattern } from './levels.js';
import { isOrderedByKey } from './order.js';
import { walk } from './paths.js';
import { bind, optional, type Lines } from './syntax.js';
import type { Column } from './column.js';

export interface Axes {
  /** They lead from the cell. */
  levels: Lines;
  /** They lead from the fact. */
  paths: Lines;
  /** Whether a cell or a fact may have several solutions. */
  repeats: boolean;
  columns: Column[];
}

type Entry = Grouping | Filter;

export function axesOf(context: Context): Axes {
  const { plan, names, cells } = context;
  const axes: Axes = { levels: [], paths: [], repeats: false, columns: [] };
  const entries = [...plan.by, ...plan.where];
  for (const own of groupBy(entries, ({ field }) =>
    'route' in field ? JSON.stringify(field.route.steps) : field.dimension,
  )) {
    const uses = groupBy(own, ({ field }) => ('route' in field ? 0 : field.level));
    const [{ field: first, heading }] = own;
    const fields = uses.map(([{ field }]) => field as LevelField);
    const ways =
      'route' in first ? pathWays(plan.reader.facts!, first.route) : levelWays(cells.cube, fields);
    const written = uses.map((entries, i) =>
      writeUses(context, entries, ways.ranks[i], axes.columns),
    );
    const nodes = written.map(({ node }) => node);
    const lines =
      'route' in first
        ? pathPattern(context, first.route, heading, ways, nodes[0])
        : levelPattern(names, cells, context.cell, fields, ways, nodes);
    const kind = 'route' in first ? 'paths' : 'levels';
    axes[kind] = [
      ...axes[kind],
      ...lines,
      ...written.flatMap(({ keys }) => keys),
      ...written.flatMap(({ tests }) => tests),
    ];
    axes.repeats ||= ways.owners.length > ways.codeCount;
  }
  return axes;
}

function groupBy(entries: Entry[], keyOf: (entry: Entry) => unknown): Entry[][] {
  return [...new Set(entries.map(keyOf))].map((key) =>
    entries.filter((entry) => keyOf(entry) === key),
  );
}

/** For the entries that name one level or path. `ranks` are those that occur. Adds their columns. */
function writeUses(
  { plan, request, names }: Context,
  entries: Entry[],
  ranks: Uint32Array,
  columns: Column[],
) {
  const [first] = entries;
  const { field, heading } = first;
  const isKey = !plan.labels && isOrderedByKey(heading);
  const name = 'route' in field ? field.name : field.levelName;
  const isOwnKey = areOwnKeys(heading.nodes, heading.keys);
  const isColumn = 'column' in first && isKey && plan.sets.length === 1;
  const key = isColumn ? `?${first.column}` : names.variable(isOwnKey ? name : `${name}_key`);
  const node = isOwnKey ? key : names.variable(name);

  const tests = entries.flatMap((entry) => {
    if ('column' in entry) {
      const hasUnknown = ranks.some((rank) => rank > heading.known);
      columns[plan.by.indexOf(entry)] = {
        ...entry,
        variable: isKey ? key : node,
        isKey,
        hasUnknown,
      };
      return [];
    }
    const condition = Object.values(request.where)[plan.where.indexOf(entry)];
    return conditionPattern(
      names,
      entry,
      { key, node },
      typeof condition === 'object' && !Array.isArray(condition) && !('except' in condition),
    );
  });
  if (isOwnKey || (!isKey && entries.every((entry) => 'column' in entry)))
    return { node, keys: [], tests };
  const occurring = Uint32Array.from(new Set(ranks));
  const [nodes, keys] = [heading.nodes, heading.keys].map((ids) =>
    occurring.map((rank) => ids[rank]),
  );
  return {
    node,
    keys: keyPattern(names, plan.reader, { variable: node, nodes }, keys, key),
    tests,
  };
}

/** A fact without a value has `(unknown)`, and a value that reads the same is none. */
function pathPattern(
  { names, fact }: Context,
  route: Route,
  heading: Heading,
  ways: Ways,
  node: string,
): Lines {
  const path = pathOf(route);
  const unknown = names.snapshot.dictionary.find(UNKNOWN_KEY);
  const isSpelled = unknown !== 0 && follow(names.snapshot, path, fact.nodes).ids.includes(unknown);
  if (!isSpelled && !ways.ranks[0].includes(heading.gap)) return walk(names, fact, path, node);
  const value = names.variable('value');
  const found = [
    ...walk(names, fact, path, value),
    ...(isSpelled ? [`FILTER(!sameTerm(${value}, ${UNKNOWN_KEY}))`] : []),
  ];
  return [
    ...optional(found),
    bind(`COALESCE(${value}, ${names.id(heading.nodes[heading.gap])})`, node),
  ];
}
