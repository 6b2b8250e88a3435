/** A measure's id is its name in the definition, `FUNCTION(PATH)`, `count()` or `instances(CLASS)`. */
import type { MeasureRequest } from '../api/table.js';
import type { Catalog } from './catalog.js';

export const FUNCTIONS: Record<string, string> = {
  sum: 'Sum of',
  avg: 'Average of',
  min: 'Least',
  max: 'Greatest',
  median: 'Median of',
  stddev: 'Standard deviation of',
  count: 'Count of',
  'count-distinct': 'Distinct values of',
};

export interface Measure {
  id: string;
  title: string;
  request: MeasureRequest;
}

export function measureIn({ defined, paths, classes }: Catalog, id: string): Measure {
  const [, call, of] = /^([\w-]+)\((.*)\)$/s.exec(id) ?? [];
  if (defined.includes(id) || !call) return { id, title: id, request: id };
  const subject = [...paths, ...classes].find((property) => property.id === of)?.title ?? of;
  const name = `${call}_${subject || 'facts'}`;
  if (call === 'instances') {
    const request = { name, function: 'count', pattern: `?instance a ${of}` };
    return { id, title: `Count of ${subject}`, request };
  }
  const title = `${FUNCTIONS[call] ?? call} ${subject || 'facts'}`;
  return { id, title, request: { name, function: call, of: of || undefined } };
}

/** Those that a new table starts with. */
export function firstMeasures({ defined, isDefined, paths, classes }: Catalog): string[] {
  if (isDefined) return defined.length > 0 ? defined : ['count()'];
  const number = paths.find(({ isNumeric }) => isNumeric);
  if (number) return [`sum(${number.id})`];
  if (classes.length > 0) return [`instances(${classes[0].id})`];
  return paths.slice(0, 1).map(({ id }) => `count(${id})`);
}

/** All that can be added, with `call` for what is done to a property. */
export function offeredMeasures(catalog: Catalog, call: string) {
  const { defined, isDefined, paths, classes } = catalog;
  const fitting = paths.filter(({ isNumeric }) => isNumeric || call.startsWith('count'));
  return [
    ...defined.map((id) => ({ id, group: 'defined' })),
    ...(isDefined ? [{ id: 'count()', group: 'facts' }] : []),
    ...fitting.map(({ id, group }) => ({ id: `${call}(${id})`, group })),
    ...classes.map(({ id, group }) => ({ id: `instances(${id})`, group })),
  ].map(({ id, group }) => ({ id, group, title: measureIn(catalog, id).title }));
}
