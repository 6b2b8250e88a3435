/** All that the user has chosen of a pivot table, and how the URL spells it. */
import { membersIn, type Condition, type MemberName } from '../api/table.js';

export type Side = 'rows' | 'columns';
export const SIDES: Side[] = ['rows', 'columns'];
export const CHARTS = { bar: 'Bar', line: 'Line', heat: 'Heat map' };
export type ChartKind = keyof typeof CHARTS;

/** A member of each of an axis's first fields. The total's is empty. */
export type Path = MemberName[];

export interface Axis {
  fields: string[];
  /** So many fields are in view under every member that is not toggled. */
  depth: number;
  /** The members that are open where the others are closed, or the other way round. */
  toggled: Path[];
}

/** By the numbers of one column, or without a `measure` by the members' names. */
export interface Sort {
  column: Path;
  measure?: string;
  descending: boolean;
}

/** Where a number stands. */
export interface Spot {
  rows: Path;
  columns: Path;
  measure: string;
  /** Whether its cells are shown rather than its facts. */
  graphs?: boolean;
}

export interface Layout {
  rows: Axis;
  columns: Axis;
  measures: string[];
  where: Record<string, Condition>;
  totals: boolean;
  sort?: Sort;
  chart?: ChartKind;
  charted?: string;
  drill?: Spot;
}

type Parameters = Record<string, string | undefined>;

export const axisOf = (fields: string[]): Axis => ({ fields, depth: fields.length, toggled: [] });

export function parametersOf(layout: Layout): Parameters {
  const json = (value?: object) =>
    value && Object.keys(value).length > 0 ? JSON.stringify(value) : undefined;
  const list = (items: string[]) =>
    items.some((item) => /^\[|,|^$/.test(item)) ? JSON.stringify(items) : items.join(',');
  const folding = ({ fields, depth, toggled }: Axis) =>
    depth === fields.length && toggled.length === 0 ? undefined : json([depth, ...toggled]);
  return {
    rows: list(layout.rows.fields),
    columns: list(layout.columns.fields) || undefined,
    measures: list(layout.measures),
    where: json(layout.where),
    'open-rows': folding(layout.rows),
    'open-columns': folding(layout.columns),
    totals: layout.totals ? undefined : 'false',
    sort: json(layout.sort),
    chart: layout.chart,
    charted: layout.charted,
    drill: json(layout.drill),
  };
}

/** `usual` is for a link that says nothing. One that was cut short or mistyped is refused. */
export function layoutOf(given: Parameters, usual: { rows: string[]; measures: string[] }): Layout {
  const read = <Value>(key: string, fits: (value: Value) => boolean): Value | undefined => {
    if (given[key] === undefined) return undefined;
    try {
      const value = JSON.parse(given[key]) as Value;
      if (fits(value)) return value;
    } catch {
      // The error below says more than the parser's.
    }
    throw new Error(`The link's “${key}” cannot be read: ${given[key]}`);
  };
  const list = (key: string) =>
    given[key]?.startsWith('[')
      ? read<string[]>(key, (items) => items.every((item) => typeof item === 'string'))
      : given[key]?.split(',').filter(Boolean);
  const axis = (side: Side, fields: string[]): Axis => {
    const [depth, ...toggled] = read<[number, ...Path[]]>(
      `open-${side}`,
      ([depth, ...paths]) => depth >= 1 && depth <= fields.length && paths.every(isPath),
    ) ?? [fields.length];
    return { fields, depth, toggled };
  };
  const columns = axis('columns', list('columns') ?? []);
  const rows = axis(
    'rows',
    list('rows') ?? usual.rows.filter((id) => !columns.fields.includes(id)),
  );
  const fitsAxis = (path: Path, { fields }: Axis) => isPath(path) && path.length <= fields.length;
  return {
    rows,
    columns,
    measures: list('measures') ?? usual.measures,
    where: read<Layout['where']>('where', (where) => Object.values(where).every(isCondition)) ?? {},
    totals: given.totals !== 'false',
    sort: read<Sort>('sort', ({ column }) => isPath(column)),
    chart: Object.hasOwn(CHARTS, given.chart ?? '') ? (given.chart as ChartKind) : undefined,
    charted: given.charted,
    drill: read<Spot>(
      'drill',
      (spot) =>
        typeof spot.measure === 'string' &&
        SIDES.every((side) => fitsAxis(spot[side], { rows, columns }[side])),
    ),
  };
}

const isPath = (path: Path) =>
  path.every((member) => typeof member === 'string' || typeof member.label === 'string');

const isCondition = (condition: Condition) =>
  Array.isArray(condition) || 'except' in condition
    ? isPath(membersIn(condition))
    : Object.values(condition).every((end) => typeof end === 'string');
