import type { Input } from './input.js';
import type { Names } from '../names.js';
import { subquery, type Select } from '../syntax.js';

/** SPARQL has no ranks, so each distinct value is compared with the row's others, which come with their frequencies. */
export function median(names: Names, value: string, input: Input, result: string): Select {
  const [other, times] = [names.variable('other'), names.variable('times')];
  const { groups } = input;
  const weight = names.variable('weight');
  const weighted = input.weighted(value, weight);
  const [where, count] = weighted ? [weighted, `SUM(${weight})`] : [input.where, 'COUNT(*)'];
  const keys = [...groups, value];
  const hasHalf = (side: string) =>
    `2 * SUM(IF(${other} ${side} ${value}, ${times}, 0)) >= SUM(${times})`;
  const middles = subquery({
    columns: keys,
    where: [
      ...subquery({ columns: keys, where, distinct: true }),
      ...subquery({
        columns: [...groups, `(${value} AS ${other})`, `(${count} AS ${times})`],
        where,
        groups: keys,
      }),
    ],
    groups: keys,
    having: [hasHalf('<='), hasHalf('>=')],
  });
  const [low, high] = [`MIN(${value})`, `MAX(${value})`];
  return {
    columns: [...groups, `(IF(${low} = ${high}, ${low}, (${low} + ${high}) / 2) AS ${result})`],
    where: [
      '# The one or two middle values: half of all are no greater, and half are no less.',
      ...middles,
    ],
    groups,
  };
}
