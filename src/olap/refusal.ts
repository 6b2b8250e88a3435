/** How a job or a cube is refused. */
import { distance } from 'fastest-levenshtein';
import { QuadcubeError } from '../rdf/errors.js';

const SUGGESTIONS = 3;
const LONGEST_COMPARED = 256;

/** Says that `name` is no known `kind` of thing, and which known names come nearest. */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  if (known.length === 0) return `Unknown ${kind} ${name}: there is none to choose from.`;
  const compared = name.slice(-LONGEST_COMPARED);
  const nearest = known
    .map((other) => ({ other, apart: distance(compared, other.slice(-LONGEST_COMPARED)) }))
    .sort((a, b) => a.apart - b.apart || (a.other < b.other ? -1 : 1))
    .slice(0, SUGGESTIONS)
    .map(({ other }) => other);
  return `Unknown ${kind} ${name}. Nearest: ${nearest.join(', ')}.`;
}

export function wrongParameter(parameter: string, problem: string): QuadcubeError {
  return new QuadcubeError('invalid', `Parameter "${parameter}": ${problem}`);
}

export function malformedCube(problem: string): QuadcubeError {
  return new QuadcubeError('invalid', `The cube is malformed: ${problem}.`);
}

interface StepName {
  /** 0 for a step that is part of a load, and of no job. */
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
  if (!isRefusal(error) || step.number === 0) return error;
  const operator = step.operator ? ` (${step.operator})` : '';
  return new QuadcubeError('invalid', `Step ${step.number}${operator}: ${error.message}`);
}

export function isRefusal(error: unknown): error is QuadcubeError {
  return error instanceof QuadcubeError && error.code === 'invalid';
}
