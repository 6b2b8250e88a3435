/** A request with its names resolved. All that can be refused without reading the facts is refused here. */
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { binKeys } from '../../build/bins.js';
import { variableName } from '../../definition/facts.js';
import { inParameter, Problem } from '../../definition/refusal.js';
import type { DateLevel } from '../../definition/schema.js';
import { unknownName, wrongParameter } from '../../refusal.js';
import { keyOf, ranksWithKey, select, type Scale, type Inclusion } from '../conditions.js';
import type { Field } from './fields.js';
import { levelHeading, type Heading } from '../headings.js';
import { planMeasures, type PlannedMeasure } from './plan-measures.js';
import type { Condition, TableRequest } from './request.js';
import { CubeReader } from '../cube-reader.js';

export interface Grouping {
  field: Field;
  heading: Heading;
  column: string;
}

export interface Filter {
  field: Field;
  heading: Heading;
  /** 1 at each rank that passes. */
  passes: Uint8Array;
}

export interface TablePlan {
  reader: CubeReader;
  by: Grouping[];
  where: Filter[];
  measures: PlannedMeasure[];
  /** For each kind of row, the places in `by` that it is not summed over. The first has all. */
  sets: number[][];
  labels: boolean;
  /** All columns' names, unless the facts are listed. */
  columns: string[];
}

/** `"totals": "cube"` has two to the power of this many kinds of row. */
const MOST_CUBED = 10;

export function planTable(snapshot: Snapshot, request: TableRequest): TablePlan {
  return planWith(new CubeReader(snapshot, request.prefixes), request);
}

export function planWith(reader: CubeReader, request: TableRequest): TablePlan {
  const by = request.by.map((entry, i) =>
    inParameter(`by[${i}]`, (): Grouping => {
      const field =
        typeof entry === 'string'
          ? reader.field(entry)
          : reader.levels.get(entry.dimension, entry.level);
      return { field, heading: reader.heading(field), column: variableName(field.name) };
    }),
  );
  const where = Object.entries(request.where).map(([name, condition]) =>
    inParameter(`where.${name}`, () => planFilter(reader, name, condition)),
  );
  const measures = planMeasures(reader, request);
  const byPath = [...by, ...where].find(({ field }) => 'route' in field);
  if (byPath && measures.some(({ kind }) => kind === 'pattern')) {
    throw wrongParameter(
      'measures',
      `A pattern is matched in cells, so it cannot be split by the path "${byPath.field.name}", which leads from facts.`,
    );
  }

  const { labels, totals, across = 0 } = request;
  const lists = request.facts || request.cells;
  if (request.facts && request.cells)
    throw wrongParameter('cells', 'A table lists either its facts or its cells.');
  const columns = [
    ...by.flatMap(({ column }) => (labels ? [column, `${column}_label`] : column)),
    ...measures.map(({ column }) => column),
  ];
  const repeated = !lists && columns.find((column, i) => columns.indexOf(column) < i);
  if (repeated) {
    throw new QuadcubeError(
      'invalid',
      `Two columns would be called "${repeated}". Leave one out, or give the measure another "name".`,
    );
  }
  if (columns.length === 0 && !lists) {
    throw wrongParameter('measures', 'Without "by", a table needs at least one.');
  }
  if (totals === 'cube' && by.length > MOST_CUBED) {
    throw wrongParameter('totals', `"cube" takes at most ${MOST_CUBED} entries in "by".`);
  }
  if (across > by.length) throw wrongParameter('across', `"by" has only ${by.length}.`);
  if (across > 0 && (!totals || totals === 'cube'))
    throw wrongParameter('across', 'It has no effect unless "totals" is true.');
  const sets = groupingSets(by.length, totals, across);
  return { reader, by, where, measures, sets, labels, columns };
}

/** A level has a list of members to check a key against. A day, a bin or a value may just have no facts. */
function planFilter(reader: CubeReader, name: string, given: Condition): Filter {
  const isExclusion = typeof given === 'object' && 'except' in given;
  const condition = isExclusion ? given.except : given;
  const field = levelOfKeys(reader, name, condition) ?? reader.field(name);
  const heading = reader.heading(field);
  const scale = scaleOf(reader, field);
  const { passes, missing } = select(heading, condition, reader.prefixes, scale);
  if (missing.length > 0) {
    const isEmptyBin = missing.some((key) => scale.bins?.includes(key));
    if (!('route' in field) && !scale.dateLevel && !isEmptyBin && !passes.includes(1)) {
      const keys = [...new Set([...heading.texts.slice(1), ...(scale.bins ?? [])])];
      throw new Problem(unknownName('key', JSON.stringify(missing[0]), keys));
    }
    const message = `Nothing has a key that "where" asks for in ${field.name}.`;
    const [example] = missing;
    const alike = heading.texts.find((text) => text.toLowerCase() === example.toLowerCase());
    const hint =
      alike === undefined ? '' : ` There is ${JSON.stringify(alike)}, in other letter case.`;
    reader.warn({ code: 'unknown-key', message: message + hint, count: missing.length, example });
  }
  if (isExclusion) for (let rank = 1; rank < passes.length; rank++) passes[rank] ^= 1;
  else if (missing.length === 0 && !passes.includes(1)) {
    const isSearch = typeof condition === 'object' && 'contains' in condition;
    const hint = isSearch
      ? 'No key or label contains its text.'
      : 'A range runs from the lesser key to the greater.';
    const message = `An entry of "where" selects nothing. ${hint}`;
    reader.warn({ code: 'empty-selection', message, count: 1, example: name });
  }
  return { field, heading, passes };
}

function scaleOf({ facts }: CubeReader, field: Field): Scale {
  if ('route' in field || field.levelName === 'all') return {};
  const dimension = facts?.definition.dimensions[field.dimensionName];
  if (dimension && 'date' in dimension) return { dateLevel: field.levelName as DateLevel };
  return dimension && 'bins' in dimension ? { bins: binKeys(dimension.bins) } : {};
}

/** Without a definition, a dimension alone stands for the level of the members that are asked for. */
function levelOfKeys(
  { cube, facts, levels, prefixes }: CubeReader,
  name: string,
  condition: Inclusion,
): Field | undefined {
  const candidates = facts ? [] : levels.ofDimension(name);
  if (candidates.length === 0) return undefined;
  const isRange = typeof condition === 'object' && !Array.isArray(condition);
  const keys = isRange ? Object.values(condition).map(String) : [condition].flat().map(keyOf);
  const having = candidates.filter((field) =>
    keys.some((key) => ranksWithKey(levelHeading(cube, field), key, prefixes).length > 0),
  );
  if (having.length === 1) return having[0];
  const problem =
    having.length === 0 ? 'No level has such a member' : 'The members are of several levels';
  throw new Problem(`${problem}. Name one of ${candidates.map((field) => field.name).join(', ')}.`);
}

function groupingSets(width: number, totals: TableRequest['totals'], across: number): number[][] {
  const all = Array.from({ length: width }, (_, i) => i);
  if (!totals) return [all];
  if (totals !== 'cube') {
    const rollUp = (places: number[]) =>
      [...places.keys(), places.length].map((summed) => places.slice(0, places.length - summed));
    const [down, along] = [all.slice(0, width - across), all.slice(width - across)].map(rollUp);
    return down.flatMap((left) => along.map((right) => [...left, ...right]));
  }
  return Array.from({ length: 2 ** width }, (_, summed) => all.filter((i) => !(summed & (1 << i))));
}
