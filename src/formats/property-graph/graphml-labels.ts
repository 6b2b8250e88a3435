/** A node's labels as Neo4j's APOC has them: `:Person:Actor`. It splits at every colon, so those of IRIs are escaped. */
import { jsonItems } from './keys.js';

/** Text that only looks like an escaped colon is escaped in turn. Any other percent sign stays. */
const escaped = (label: string) => label.replace(/%(?=(25)*3A)/g, '%25').replaceAll(':', '%3A');
const unescaped = (label: string) =>
  label.replace(/%3A|%25(?=(25)*3A)/g, (escape) => (escape === '%3A' ? ':' : '%'));

/** Names between colons, as APOC writes `labelV`, or between two, as TinkerPop does. */
const JOINED = /^(?!urn:)[^:/#]+(::?[^:/#]+)+$/i;

export const labelsText = (labels: string[]): string =>
  labels.map((label) => `:${escaped(label)}`).join('');

/** Also takes a JSON array, and a lone label or IRI. */
export function labelsIn(text: string): string[] {
  const start = text.trimStart()[0];
  if (start === '[') return jsonItems(text);
  return start === ':' || JOINED.test(text) ? text.split(':').map(unescaped) : [text];
}
