/** From what the forms hold to what is sent. */
import type { JobRequest } from '../api/jobs.js';
import { datasetPath, token, urlOf } from '../api/request.js';
import { Written, type Json, type JsonObject, type Step } from '../api/shapes.js';
import { read } from './written.js';

export const filledIn = (steps: Step[]) => steps.map(withoutBlanks) as Step[];

/** A field that was left blank is a parameter that is not given. */
function withoutBlanks(value: Json): Json {
  if (value instanceof Written) return read(value.text).value as Json;
  if (typeof value !== 'object') return value === '' ? undefined : value;
  const entries = Object.entries(value as JsonObject)
    .map(([key, own]) => [key, withoutBlanks(own)] as const)
    .filter(([, own]) => own !== undefined);
  if (entries.length === 0) return undefined;
  return Array.isArray(value) ? entries.map(([, own]) => own) : Object.fromEntries(entries);
}

export function curlCommand({ dataset, steps }: JobRequest): string {
  const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;
  return [
    `curl ${quoted(urlOf(datasetPath(dataset, '/olap'), { format: 'trig' }))}`,
    ...(token.get() ? ['-H "Authorization: Bearer $QUADCUBE_TOKEN"'] : []),
    `-H 'Content-Type: application/json'`,
    `-d ${quoted(JSON.stringify({ steps }))}`,
  ].join(' \\\n  ');
}
