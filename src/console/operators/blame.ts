/** From the server's refusal of a job to the field that caused it. */
import { createContext } from 'preact';
import type { Operators } from '../api/jobs.js';
import { Refusal } from '../api/request.js';
import type { Json, JsonObject, Schema, Step } from '../api/shapes.js';
import { schemaAt, withoutBlanks } from './job-text.js';

export interface Blame {
  /** Counts from 0. */
  step: number;
  /** As `ControlProps.path`. Empty for the step as a whole. */
  path: string;
  message: string;
}

/** That of the step whose form this is. */
export const BlameContext = createContext<Blame | undefined>(undefined);

const REFUSAL = /^Step (\d+)(?: \([^)]*\))?: ((?:Parameter "(.*?)": )?(.*))/s;

/** `steps` are as the forms hold them. */
export function blameFor(error: unknown, steps: Step[], operators: Operators): Blame | undefined {
  const match = error instanceof Refusal && REFUSAL.exec(error.message);
  const step = match && steps.at(Number(match[1]) - 1);
  if (!step) return undefined;
  const [, number, whole, parameter = '', problem] = match;
  const keys =
    parameter.match(/[\w-]+/g) ?? (problem.startsWith('The definition') ? ['definition'] : []);
  const path = fieldAt(keys, step, operators[step.operator]);
  // The message keeps what says more than its place does.
  const isExact = path.length === keys.length && parameter !== '';
  return { step: Number(number) - 1, path: path.join('.'), message: isExact ? problem : whole };
}

/** The keys that lead to a field of the form. The server counts no blank item of a list. */
function fieldAt([key, ...rest]: string[], value: Json, schema: Schema | undefined): string[] {
  if (key === undefined) return [];
  if (Array.isArray(value)) {
    const filled = [...value.keys()].filter((i) => withoutBlanks(value[i]) !== undefined);
    const at = filled.at(Number(key));
    return at === undefined ? [] : [`${at}`, ...fieldAt(rest, value[at], schema?.items)];
  }
  const field = schemaAt(schema, value, key);
  if (!field || field.const) return [];
  // A definition is one text.
  if (key === 'definition') return [key];
  return [key, ...fieldAt(rest, (value as JsonObject | undefined)?.[key], field)];
}
