import { datasetPath, requestJson } from '../api/request.js';

export interface Hit {
  /** An IRI, or `_:label`. */
  resource: string;
  label?: string;
  types: string[];
  property: string;
  snippet: string;
  highlights: [start: number, end: number][];
}

export async function hitsFor(dataset: string, q: string, limit: number, signal: AbortSignal) {
  const search = { q, limit: String(limit), lang: navigator.language.split('-')[0] };
  const path = datasetPath(dataset, '/search');
  return (await requestJson<{ results: Hit[] }>(path, { search, signal })).results;
}

/** What the user typed, if that is an IRI rather than words. */
export const iriIn = (text: string) => /^\s*<?((?:\w+:\/\/|urn:)[^\s<>]+)>?\s*$/.exec(text)?.[1];

export function Snippet({ hit: { snippet, highlights } }: { hit: Hit }) {
  return (
    <>
      {highlights.map(([start, end], i) => (
        <>
          {snippet.slice(highlights[i - 1]?.[1] ?? 0, start)}
          <mark>{snippet.slice(start, end)}</mark>
        </>
      ))}
      {snippet.slice(highlights.at(-1)?.[1] ?? 0)}
    </>
  );
}
