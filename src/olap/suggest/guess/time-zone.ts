/** Finds the time zone in which timestamps show the local time that other columns give. */
import { IANAZone } from 'luxon';
import { checkBudget } from '../../../runtime/budget.js';
import { codesOf, type Candidate } from './candidates.js';
import { sampleTexts, spread } from '../profile.js';

/** Many zones keep the same time. These are tried first, since people know them. */
const WELL_KNOWN = `UTC America/New_York America/Chicago America/Denver America/Los_Angeles
  America/Sao_Paulo Europe/London Europe/Berlin Europe/Athens Europe/Moscow Asia/Dubai Asia/Kolkata
  Asia/Bangkok Asia/Shanghai Asia/Tokyo Australia/Sydney Pacific/Auckland`.split(/\s+/);

const READERS: Record<string, (local: Date) => number> = {
  day: (local) => local.getUTCDate(),
  hour: (local) => local.getUTCHours(),
};

/** `parts` are columns of days and hours. Zones that the data names are tried before all others. */
export function fittingZone(
  timestamp: Candidate,
  parts: Candidate[],
  candidates: Candidate[],
): string | undefined {
  const rows = spread(timestamp.root.codes.length, 300);
  const valuesOf = (candidate: Candidate, parse: (text: string) => number) =>
    Array.from(codesOf(candidate, rows), (code) =>
      code ? parse(candidate.column.text(code)) : NaN,
    );
  const instants = valuesOf(timestamp, Date.parse);
  const expected = parts.map((part) => ({
    read: READERS[part.role.timePart!],
    values: valuesOf(part, Number),
  }));
  const fits = (name: string) => {
    checkBudget();
    const zone = IANAZone.create(name);
    return instants.every((instant, i) => {
      if (Number.isNaN(instant)) return true;
      const local = new Date(instant + zone.offset(instant) * 60_000);
      return expected.every(
        ({ read, values }) => Number.isNaN(values[i]) || values[i] === read(local),
      );
    });
  };
  const all = Intl.supportedValuesOf('timeZone');
  const named = candidates
    .filter(({ column }) => column.type === 'string' && /zone|tz/i.test(column.name))
    .flatMap(({ column }) => sampleTexts(column, 30))
    .filter((text) => all.includes(text));
  return [...new Set(['UTC', ...named, ...WELL_KNOWN, ...all])].find(fits);
}
