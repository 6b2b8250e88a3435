/** What the cube's buttons do to a job. A second choice in one dimension replaces the first. */
import type { JsonObject, Step } from '../api/shapes.js';

/** `spellings` are the dimension's in a job, the usual one first. */
export interface Choice {
  spellings: string[];
  value: string;
}

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null;

const mentions = (entries: unknown, { spellings }: Choice) =>
  isObject(entries) && spellings.some((name) => entries[name] !== undefined);

function replaced(entries: unknown, { spellings, value }: Choice): JsonObject {
  const others = Object.entries(entries ?? {}).filter(([name]) => !spellings.includes(name));
  return { ...(Object.fromEntries<unknown>(others) as JsonObject), [spellings[0]]: value };
}

/** A new slice goes before the steps that merge cells, after which its member may be gone. */
export function withSlice(steps: Step[], member: Choice): Step[] {
  const listOf = ({ operator, coordinates }: Step) =>
    operator === 'slice-dice' && Array.isArray(coordinates) ? coordinates : [];
  const slices = (step: Step) => listOf(step).some((entries) => mentions(entries, member));
  if (steps.some(slices)) {
    const moved = (step: Step) => listOf(step).map((entries) => replaced(entries, member));
    return steps.map((step) => (slices(step) ? { ...step, coordinates: moved(step) } : step));
  }
  const merge = steps.findIndex(({ operator }) => operator === 'merge' || operator === 'roll-up');
  const step = { operator: 'slice-dice', coordinates: [replaced({}, member)] };
  return steps.toSpliced(merge < 0 ? steps.length : merge, 0, step);
}

export function withMerge(steps: Step[], level: Choice): Step[] {
  const merges = ({ operator, levels }: Step) => operator === 'merge' && mentions(levels, level);
  if (!steps.some(merges)) return [...steps, { operator: 'merge', levels: replaced({}, level) }];
  return steps.map((step) =>
    merges(step) ? { ...step, levels: replaced(step.levels, level) } : step,
  );
}
