/** How a job or a cube is refused. */
import { distance } from 'fastest-levenshtein';
import { QuadcubeError } from '../runtime/errors.js';
import { checkBudget } from '../runtime/budget.js';

const SUGGESTIONS = 3;
const LONGEST_COMPARED = 256;

/**
 * Says that `name` is no known `kind` of thing, and which known names come nearest to `compared`.
 * There may be millions, so only the nearest so far are kept.
 */
export function unknownName(
  kind: string,
  name: string,
  known: Iterable<string>,
  compared = name,
): string {
  const tail = compared.slice(-LONGEST_COMPARED);
  const nearest: { other: string; apart: number }[] = [];
  let tried = 0;
  for (const other of known) {
    if ((++tried & 0xfff) === 0) checkBudget();
    const apart = editDistance(tail, other.slice(-LONGEST_COMPARED));
    const last = nearest.at(SUGGESTIONS - 1);
    if (last && (apart > last.apart || (apart === last.apart && other > last.other))) continue;
    if (nearest.some((own) => own.other === other)) continue;
    nearest.push({ other, apart });
    nearest.sort((a, b) => a.apart - b.apart || (a.other < b.other ? -1 : 1)).splice(SUGGESTIONS);
  }
  if (nearest.length === 0) return `Unknown ${kind} ${name}: there is none to choose from.`;
  return `Unknown ${kind} ${name}. Nearest: ${nearest.map(({ other }) => other).join(', ')}.`;
}

/** IRIs share most of their text, which adds nothing to the distance but much to its cost. */
function editDistance(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a.charCodeAt(start) === b.charCodeAt(start)) start++;
  while (start + end < shorter && a[a.length - end - 1] === b[b.length - end - 1]) end++;
  return distance(a.slice(start, a.length - end), b.slice(start, b.length - end));
}

export function wrongParameter(parameter: string, problem: string): QuadcubeError {
  return new QuadcubeError('invalid', `Parameter "${parameter}": ${problem}`);
}

export function malformedCube(problem: string): QuadcubeError {
  return new QuadcubeError('invalid', `The cube is malformed: ${problem}.`);
}

interface StepName {
  number: number;
  operator?: string;
}

/** Runs `action`, and puts the step's name before the message of any refusal. */
export function inStep<T>(step: StepName, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw namingStep(step, error);
  }
}

export function namingStep(step: StepName, error: unknown): unknown {
  if (!isRefusal(error)) return error;
  const operator = step.operator ? ` (${step.operator})` : '';
  return new QuadcubeError('invalid', `Step ${step.number}${operator}: ${error.message}`);
}

export function isRefusal(error: unknown): error is QuadcubeError {
  return error instanceof QuadcubeError && error.code === 'invalid';
}
