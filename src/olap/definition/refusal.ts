import { QuadcubeError } from '../../runtime/errors.js';
import { wrongParameter } from '../refusal.js';
import type { Definition } from './schema.js';

/** Names the key and, if the definition came as text, its line or that of the nearest key above it. */
export function wrongDefinition(
  { origin }: Pick<Definition, 'origin'>,
  path: PropertyKey[],
  problem: string,
): QuadcubeError {
  const keys = path.map(String);
  const line = keys
    .map((_, i) => origin?.lines[keys.slice(0, i + 1).join('\n')])
    .findLast((found) => typeof found === 'number');
  const where = `${origin?.name ?? 'The definition'}${line ? `, line ${line}` : ''}`;
  const message = `${where}, key "${keys.join('.')}": ${problem}`;
  return new QuadcubeError('invalid', message, line ? { line } : undefined);
}

/** What is wrong with a name, a path or an expression, said by code that does not know where it stands. */
export class Problem extends Error {}

/** Runs `action`, and refuses a `Problem` of it as `refusal` words it. */
export function placing<T>(refusal: (problem: string) => Error, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Problem ? refusal(error.message) : error;
  }
}

export function atKey<T>(definition: Definition, path: PropertyKey[], action: () => T): T {
  return placing((problem) => wrongDefinition(definition, path, problem), action);
}

export function inParameter<T>(parameter: string, action: () => T): T {
  return placing((problem) => wrongParameter(parameter, problem), action);
}
