/** A table as the flags of `quadcube table` spell it, and the parameters of a GET, which have their names. */
import { QuadcubeError } from '../../../runtime/errors.js';
import { FUNCTIONS } from '../../definition/schema.js';
import { unknownChoice } from '../../parameters/schemas.js';
import type { Condition, TableInput } from './request.js';

export interface TableFlags {
  by?: string[];
  measure?: string[];
  where?: string[];
  order?: string[];
  /** A key of `TOTALS`. */
  totals?: string;
  labels?: boolean;
  facts?: boolean;
  cells?: boolean;
  across?: number;
  limit?: number;
  offset?: number;
}

export const TOTALS = new Map<string, TableInput['totals']>([
  ['true', true],
  ['false', false],
  ['rollup', 'rollup'],
  ['cube', 'cube'],
]);

type Grouping = NonNullable<TableInput['by']>[number];
type Measure = NonNullable<TableInput['measures']>[number];

/** Holds only what the flags give, so that it can be laid over another request. */
export function tableOfFlags(flags: TableFlags): TableInput {
  const { totals, across, labels, facts, cells, limit, offset, ...lists } = flags;
  const items = (texts: string[] = []) => texts.flatMap((text) => splitNames(text, ','));
  const table: TableInput = {
    by: items(lists.by).map(groupingOf),
    measures: items(lists.measure).map(measureOf),
    where: lists.where?.length ? conditionsOf(lists.where) : undefined,
    order: items(lists.order).map(unquoted),
    totals: TOTALS.get(totals ?? ''),
    across,
    labels,
    facts,
    cells,
    limit,
    offset,
  };
  const isGiven = (value: unknown) =>
    Array.isArray(value) ? value.length > 0 : value !== undefined;
  return Object.fromEntries(Object.entries(table).filter(([, value]) => isGiven(value)));
}

/** A level or a path, or `DIMENSION=LEVEL` for a cube without a definition. */
function groupingOf(text: string): Grouping {
  const parts = splitNames(text, '=').map(unquoted);
  if (parts.length === 1) return parts[0];
  if (parts.length === 2) return { dimension: parts[0], level: parts[1] };
  throw wrong(text, 'has more than one "=". Put a name that holds one in double quotes');
}

/** `NAME`, or `[NAME=]FUNCTION(PATH)`, or that with an expression in place of the path. */
function measureOf(text: string): Measure {
  const [first, ...rest] = splitNames(text, '=');
  const name = rest.length > 0 ? unquoted(first) : undefined;
  const call = /^([\w-]+)\s*\((.*)\)$/s.exec((rest.length > 0 ? rest.join('=') : first).trim());
  const known = FUNCTIONS.find((each) => each === call?.[1].toLowerCase());
  if (!call || !known) {
    if (name === undefined) return unquoted(text);
    if (call)
      throw new QuadcubeError('invalid', unknownChoice('function', call[1], [...FUNCTIONS]));
    throw wrong(text, "is no measure. Write a measure's name, or such as worst=max(dep_delay)");
  }
  const measure = { ...(name !== undefined && { name }), function: known };
  const argument = call[2].trim();
  if (argument === '' || argument === '*') return measure;
  const hasVariable = !QUOTED.test(argument) && /(?<![\p{L}\d_])\?[\p{L}_]/u.test(argument);
  return { ...measure, ...(hasVariable ? { expression: argument } : { of: unquoted(argument) }) };
}

function conditionsOf(texts: string[]): Record<string, Condition> {
  const conditions = new Map<string, Condition>();
  for (const text of texts) {
    const sign = splitNames(text, '=').length > 1 ? '=' : '~';
    const [left] = splitNames(text, sign);
    const isExclusion = sign === '=' && left.endsWith('!');
    if (left === text || (!isExclusion && /[<!]$|^[^<]*>$/.test(left.trim())))
      throw wrong(
        text,
        'is no condition. Write NAME=KEY, NAME=KEY,KEY, NAME!=KEY, NAME=FROM..TO or NAME~TEXT',
      );
    const name = unquoted(isExclusion ? left.slice(0, -1) : left);
    if (conditions.has(name))
      throw wrong(name, 'has two conditions. List its keys in one, with commas between them');
    const right = text.slice(left.length + 1);
    const condition = sign === '~' ? { contains: unquoted(right) } : conditionOf(right, text);
    conditions.set(name, isExclusion ? allExcept(condition, text) : condition);
  }
  return Object.fromEntries(conditions);
}

function allExcept(condition: Condition, whole: string): Condition {
  if (typeof condition !== 'object') return { except: [condition] };
  if (Array.isArray(condition)) return { except: condition };
  throw wrong(whole, 'leaves out a range, but "!=" takes only a list of keys');
}

function conditionOf(keys: string, whole: string): Condition {
  const items = split(keys, ',').map((item) => split(item, '..').map((key) => key.trim()));
  if (items.every((item) => item.length === 1 && item[0] !== '')) {
    const list = items.map(([key]) => unquoted(key));
    return list.length === 1 ? list[0] : list;
  }
  const [[from, to, ...more], ...others] = items;
  if (to === undefined || from + to === '' || to[0] === '.' || more.length + others.length > 0) {
    const advice = 'Put a key that is empty, or holds "," or "..", in double quotes';
    throw wrong(whole, `needs a list of keys or one range. ${advice}`);
  }
  return { ...(from && { from: unquoted(from) }), ...(to && { to: unquoted(to) }) };
}

/** As in CSV, a quote within quotes is doubled. */
const QUOTED = /^"(?:[^"]|"")*"$/;

function unquoted(text: string): string {
  const trimmed = text.trim();
  return QUOTED.test(trimmed) ? trimmed.slice(1, -1).replaceAll('""', '"') : trimmed;
}

/** A name may be a path or a call, so parentheses and IRIs are kept whole too. A key may be `<500`. */
const splitNames = (text: string, separator: string) => split(text, separator, true);

function split(text: string, separator: string, nests = false): string[] {
  const tokens = nests ? /"[^"]*"|<[a-z][\w+.-]*:[^\s<>]*>|./gis : /"[^"]*"|\.\.|./gs;
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(tokens)) {
    if (nests && token === '(') depth++;
    if (nests && token === ')' && depth > 0) depth--;
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts;
}

function wrong(text: string, problem: string): QuadcubeError {
  return new QuadcubeError('syntax', `${JSON.stringify(text)} ${problem}.`);
}
