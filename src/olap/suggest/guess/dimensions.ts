/** Chooses among the possible dimensions, so that the cube stays small enough to build and to read. */
import type { DimensionDefinition } from '../../definition/schema.js';
import { binOption } from './bins.js';
import { codesOf, isCalendarLink, liesBehind, wayTo, type Candidate } from './candidates.js';
import { Cells, mostCells } from './cells.js';
import { Dependencies } from './dependencies.js';
import type { Guess } from '../draft.js';
import { findChains } from './hierarchies.js';
import { counted, NameSet, quoted, rowNoun, withoutKeyWord, wordsOf } from '../names.js';
import type { LeaveOut, Option } from './option.js';
import { timeOptions } from './time.js';

const MOST_DIMENSIONS = 8;

export function chooseDimensions(
  candidates: Candidate[],
  facts: number,
  omit: LeaveOut,
): { dimensions: Guess<DimensionDefinition>[]; used: Candidate[] } {
  const [time, ...otherTimes] = timeOptions(candidates, omit);
  const calendars = candidates.filter(
    (link) => link.column.link && isCalendarLink(link, candidates),
  );
  for (const link of calendars) omit(link, 'a link to a calendar');
  const timeless = candidates.filter(
    (candidate) => !calendars.some((link) => link === candidate || liesBehind(candidate, link)),
  );
  const chains = findChains(timeless, facts, new Dependencies(facts), omit).sort(
    (one, other) => priority(other) - priority(one) || one[0].size - other[0].size,
  );

  const chosen: Option[] = [];
  const cells = new Cells(facts);
  const admit = (option: Option): boolean => {
    const isFull = chosen.length === MOST_DIMENSIONS;
    const most = mostCells(facts, chosen.length);
    if (!isFull && (cells.split(option, most) || chosen.length === 0))
      return chosen.push(option) > 0;
    const why = isFull
      ? 'there are enough dimensions'
      : `as one more dimension, it would make over ${counted(most, 'cell')}`;
    omit(option.uses[0], why);
    return false;
  };
  if (time) admit(time);
  const refused = chains.filter((chain) => !admit(chainOption(chain)));
  for (const chain of refused) {
    // A coarser start is worth its cells only while there is little else.
    let start = 1;
    while (chosen.length < 4 && start < chain.length && !admit(chainOption(chain.slice(start))))
      start++;
  }
  otherTimes.forEach(admit);
  const bins = binOption(candidates, chosen.length === 0);
  if (bins) admit(bins);

  const names = new NameSet();
  return {
    dimensions: chosen.map(({ names: wishes, value, why }) => ({
      name: names.take(...wishes),
      value,
      why,
    })),
    used: chosen.flatMap(({ uses }) => uses),
  };
}

/** Links and hierarchies come before single categories, and those before numbers and huge levels. */
function priority([finest, ...above]: Candidate[]): number {
  if (finest.role.measure || finest.several) return 0;
  if (finest.size > 1000) return above.length > 0 ? 1 : 0;
  const distance = wayTo(finest).length - 1;
  return (finest.column.link || above.length > 0 ? 3 : finest.size > 100 ? 1 : 2) - 0.6 * distance;
}

function chainOption(chain: Candidate[]): Option {
  const [finest] = chain;
  const nameOf = ({ column }: Candidate) => withoutKeyWord(wordsOf(column.name)).join('_');
  const names = [
    nameOf(finest),
    ...(finest.via ? [`${nameOf(finest.via)}_${nameOf(finest)}`] : []),
  ];
  const common = { names, codes: () => [codesOf(finest)] };
  const why = [`${quoted(finest.path)} has ${counted(finest.size, 'value')}.`];
  if (finest.several)
    why.push('A fact can have several. It counts once in each row that covers it.');

  const parent = finest.column.link?.parent?.();
  if (parent !== undefined) {
    why.push(`They lie in a tree, in which ${quoted(parent)} leads to the parent.`);
    return { ...common, value: { from: finest.path, parent }, why, uses: [finest] };
  }
  const levelNames = new NameSet();
  const levels = chain.map((level): [string, string] => {
    const noun = level.column.type === 'node' ? undefined : level.column.link?.target().name;
    const wishes = [...(noun ? [rowNoun(noun).join('_')] : []), nameOf(level)];
    return [levelNames.take(...wishes), level.path];
  });
  const above = chain.slice(1).map(({ path, size }) => `${quoted(path)} (${size})`);
  if (above.length > 0) why[0] += ` It determines ${above.join(', which determines ')}.`;
  return { ...common, value: { levels: Object.fromEntries(levels) }, why, uses: chain };
}
