/** Where the remote contexts of JSON-LD come from: files that the settings name, or allowed hosts. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError } from '../../formats/read/byte-source.js';
import { parseJson } from '../../formats/read/json/parse-json.js';
import type { LoadContext } from '../../formats/read/read-options.js';
import { readText } from '../../formats/read/text/read-text.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { RemoteAccess } from '../remote/access.js';

/** Plain data, as it is sent to the workers. */
export interface ContextSources {
  /** Paths, by URL. */
  contexts: Map<string, string>;
  remote: RemoteAccess;
  timesOutAt?: number;
}

/** `https://schema.org` and `https://schema.org/` name one document. */
const normalised = (url: string): string =>
  (URL.canParse(url) ? new URL(url).href : url).replace(/#.*/s, '');

/**
 * Checks the `context` setting, so that a mistake fails at the start and not with the first document
 * that needs it.
 */
export function checkedContexts(given: Record<string, string>): Map<string, string> {
  const entries = Object.entries(given).map(([url, path]): [string, string] => {
    if (!URL.canParse(url) || typeof path !== 'string') {
      const problem = `context maps absolute URLs to the paths of files, which ${JSON.stringify(url)} and ${JSON.stringify(path)} are not.`;
      throw new QuadcubeError('invalid', problem);
    }
    try {
      statSync(path);
    } catch (error) {
      throw fileError(error, path);
    }
    return [normalised(url), resolve(path)];
  });
  return new Map(entries);
}

/** For the documents of one load. It gets each context once. */
export function contextLoader(sources: ContextSources): LoadContext {
  const loaded = new Map<string, ReturnType<LoadContext>>();
  return (url) => {
    if (!loaded.has(url)) loaded.set(url, load(url, sources));
    return loaded.get(url)!;
  };
}

async function load(url: string, sources: ContextSources): ReturnType<LoadContext> {
  const path = sources.contexts.get(normalised(url));
  if (path !== undefined) return { json: parseJson(await readText(path), path), url };
  const { fetchContext } = await import('../remote/fetch-context.js');
  try {
    return await fetchContext(url, sources);
  } catch (error) {
    if (!(error instanceof QuadcubeError) || !['forbidden', 'remote'].includes(error.code))
      throw error;
    const advice = `--context ${url}=FILE reads it from a file.`;
    const message = `The remote context ${url} was not loaded. ${error.message} ${advice}`;
    throw new QuadcubeError(error.code === 'forbidden' ? 'syntax' : 'remote', message);
  }
}
