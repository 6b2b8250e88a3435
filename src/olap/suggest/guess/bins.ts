/** A dimension from ranges of a number: for ages, and where nothing else groups the facts. */
import { mapIds } from '../../../runtime/memory/buffers.js';
import { codesOf, type Candidate } from './candidates.js';
import type { Option } from './option.js';
import { quoted, wordsOf } from '../names.js';
import { spread } from '../profile.js';

export function binOption(candidates: Candidate[], isNeeded: boolean): Option | undefined {
  const numbers = candidates.filter(
    ({ role, via, several, column }) =>
      role.measure && !column.needsCast && !role.groups && !via && !several,
  );
  const age = numbers.find(({ column, size }) => /^age$/i.test(column.name) && size > 12);
  const binned = age ?? (isNeeded ? numbers[0] : undefined);
  if (!binned) return undefined;

  const { column, path } = binned;
  const valueOf = (code: number) => (code === 0 ? NaN : Number(column.text(code)));
  const sample = codesOf(binned, spread(column.codes.length, 2000));
  const values = Float64Array.from(sample, valueOf).filter(Number.isFinite).sort();
  if (values.length === 0) return undefined;
  const quartiles = [1, 2, 3].map((n) => values[Math.floor((values.length * n) / 4)]);
  const bins = [...new Set(quartiles.map((bound) => Number(bound.toPrecision(2))))];
  return {
    names: [`${wordsOf(column.name).join('_')}_range`],
    value: { number: path, bins },
    why: [
      `${age ? 'Ages are read in groups' : 'No column holds categories'}, so ${quoted(path)} is cut near its quartiles.`,
    ],
    uses: [binned],
    codes: () => {
      const byCode = Uint32Array.from({ length: column.size + 1 }, (_, code) => {
        const value = valueOf(code);
        return code && 1 + bins.filter((bound) => bound <= value).length;
      });
      return [mapIds(column.codes, (code) => byCode[code])];
    },
  };
}
