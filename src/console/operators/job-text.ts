/** From what the forms hold to what is sent. */
import { curlCommand } from '../api/curl.js';
import type { JobRequest, Operators } from '../api/jobs.js';
import { datasetPath, urlOf } from '../api/request.js';
import { Written, type Json, type JsonObject, type Schema, type Step } from '../api/shapes.js';
import { read } from './written.js';

export const filledIn = (steps: Step[], operators: Operators) =>
  steps.map((step) => withoutBlanks(step, operators[step.operator])) as Step[];

/** The schema of a key of `value`. Of alternatives, that whose constants `value` has. */
export function schemaAt(schema: Schema | undefined, value: Json, key: string): Schema | undefined {
  if (Array.isArray(value)) return schema?.items;
  const fits = ({ properties }: Schema) =>
    properties &&
    Object.entries(properties).every(
      ([name, field]) => !field.const || field.const === (value as JsonObject | undefined)?.[name],
    );
  const { properties = {} } = (schema?.oneOf ?? schema?.anyOf)?.find(fits) ?? schema ?? {};
  return Object.hasOwn(properties, key) ? properties[key] : undefined;
}

/** A field that was left blank is a parameter that is not given. */
export function withoutBlanks(value: Json, schema?: Schema): Json {
  if (value instanceof Written) return read(value.text).value as Json;
  if (typeof value !== 'object') return value === '' ? undefined : value;
  const entries = Object.entries(value as JsonObject)
    .map(([key, own]) => [key, withoutBlanks(own, schemaAt(schema, value, key))] as const)
    .filter(([, own]) => own !== undefined);
  // Ticks start out at their default, so none ticked is a choice, and no blank.
  if (entries.length === 0) return schema?.items?.enum && schema.default ? [] : undefined;
  return Array.isArray(value) ? entries.map(([, own]) => own) : Object.fromEntries(entries);
}

export const jobAsCurl = ({ dataset, steps }: JobRequest) =>
  curlCommand(urlOf(datasetPath(dataset, '/olap'), { format: 'trig' }), { steps });
