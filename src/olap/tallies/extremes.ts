import type { Value } from '../../rdf/value.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Coded } from './coded.js';
import type { Pairs, Tally } from './tally.js';

/** For `max` and, with the values in descending order, for `min`: each item's greatest code, or 0. */
export class Extremes implements Tally {
  constructor(
    private readonly values: Coded,
    private readonly codes = values.codes.ids,
  ) {}

  combine({ items, groups, count }: Pairs): Extremes {
    const { codes } = this;
    const greatest = newIds(count);
    for (let i = 0; i < groups.length; i++) {
      const code = codes[items ? items[i] : i];
      if (code > greatest[groups[i]]) greatest[groups[i]] = code;
    }
    return new Extremes(this.values, greatest);
  }

  value(item: number): Value | undefined {
    return this.values.value(this.codes[item]);
  }
}
