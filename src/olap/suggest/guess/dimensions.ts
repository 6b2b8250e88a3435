/** Chooses among the possible dimensions, so that the cube stays small enough to build and to read. */
import { checkBudget } from '../../../store/budget.js';
import { newIds } from '../../../store/buffers.js';
import { TupleIndex } from '../../../store/tuple-index.js';
import type { DimensionDefinition } from '../../definition/schema.js';
import { binOption } from './bins.js';
import { codesOf, liesBehind, wayTo, type Candidate } from './candidates.js';
import { Dependencies } from './dependencies.js';
import type { Guess } from '../draft.js';
import { findChains, type Omit } from './hierarchies.js';
import { counted, NameSet, quoted, rowNoun, withoutKeyWord, wordsOf } from '../names.js';
import { timeOptions } from './time.js';

export interface Option {
  /** The first that is free names it. */
  names: string[];
  value: DimensionDefinition;
  why: string[];
  uses: Candidate[];
  /** The columns that together tell each fact's finest member. */
  codes: () => Uint32Array[];
}

const MOST_DIMENSIONS = 8;
const USUAL_CELLS = 150_000;

/** Each of the first three dimensions is worth more cells than a later one. */
const mostCells = (facts: number, chosen: number) =>
  Math.min(1_000_000, Math.max(USUAL_CELLS, Math.round(facts / (chosen < 3 ? 4 : 20))));

export function chooseDimensions(
  candidates: Candidate[],
  facts: number,
  omit: Omit,
): { dimensions: Guess<DimensionDefinition>[]; used: Candidate[] } {
  const [time, ...otherTimes] = timeOptions(candidates, omit);
  const chains = findChains(candidates, facts, new Dependencies(facts), omit)
    .filter(([finest]) => !time?.uses.some((part) => liesBehind(part, finest) && !part.role.date))
    .sort((one, other) => priority(other) - priority(one) || one[0].size - other[0].size);

  const chosen: Option[] = [];
  const cells = new Cells(facts);
  const admit = (option: Option): boolean => {
    const isFull = chosen.length === MOST_DIMENSIONS;
    const most = mostCells(facts, chosen.length);
    if (!isFull && (cells.split(option, most) || chosen.length === 0)) return chosen.push(option) > 0;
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

class Cells {
  /** The cell of each fact, under the dimensions so far. */
  private numbers: Uint32Array;

  constructor(private readonly facts: number) {
    this.numbers = newIds(facts);
  }

  /** Adds the dimension, unless that makes too many. */
  split(option: Option, most: number): boolean {
    if (this.facts <= USUAL_CELLS) return true;
    let { numbers } = this;
    for (const codes of option.codes()) {
      const pairs = new TupleIndex(2);
      const next = newIds(this.facts);
      for (let from = 0; from < this.facts; from += 1 << 15) {
        checkBudget();
        const columns = [numbers, codes].map((column) => column.subarray(from, from + (1 << 15)));
        next.set(pairs.addAll(columns, columns[0].length), from);
        if (pairs.size > most) return false;
      }
      numbers = next;
    }
    this.numbers = numbers;
    return true;
  }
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
