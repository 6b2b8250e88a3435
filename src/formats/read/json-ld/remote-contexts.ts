/** The contexts that a document names by URL. All are loaded first, so that reading need not wait. */
import { resolveIri } from '../../../rdf/iri.js';
import { checkBudget } from '../../../runtime/budget.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Limits } from '../limits.js';
import type { LoadContext } from '../read-options.js';
import { isObject, listOf, refuse, type Json } from './syntax.js';

const MOST_CONTEXTS = 100;

interface RemoteContext {
  local: Json;
  /** After any redirect. */
  url: string;
}

export class RemoteContexts {
  /** Whether any key is a keyword. If none is, the document is plain JSON. */
  hasKeywords = false;
  /** A failure counts only when the context is used: its URL may have stood in a JSON literal. */
  private readonly loaded = new Map<string, RemoteContext | Error>();
  private readonly named = new Set<string>();

  constructor(private readonly limits: Limits) {}

  async loadFor(document: Json, base: string | undefined, load: LoadContext): Promise<void> {
    this.survey(document, base, 1);
    // The set grows as contexts name others.
    for (const url of this.named) {
      if (this.loaded.size === MOST_CONTEXTS) break;
      this.loaded.set(url, await this.loadOne(url, load).catch((error: Error) => error));
      checkBudget();
    }
  }

  get(reference: string, base: string | undefined): RemoteContext {
    const url = resolve(reference, base);
    const context = this.loaded.get(url);
    if (context instanceof Error) throw context;
    if (context) return context;
    const message = `A document may name at most ${MOST_CONTEXTS} remote contexts, and ${url} is one more.`;
    throw new QuadcubeError('too-large', message);
  }

  private async loadOne(address: string, load: LoadContext): Promise<RemoteContext> {
    const { json, url } = (await load(address)) as { json: Json; url: string };
    const local = isObject(json) ? json['@context'] : undefined;
    if (local === undefined) refuse('invalid remote context, as it has no "@context"', address);
    this.survey({ '@context': local }, url, 1);
    return { local, url };
  }

  /** It checks the nesting too, on which every later step recurses. */
  private survey(value: Json | undefined, base: string | undefined, depth: number): void {
    if (typeof value !== 'object' || value === null) return;
    this.limits.check('maxNesting', depth);
    if (Array.isArray(value)) {
      for (const item of value) this.survey(item, base, depth + 1);
      return;
    }
    for (const key in value) {
      this.hasKeywords ||= key[0] === '@';
      if (key === '@context' || key === '@import') {
        for (const item of listOf(value[key]!))
          if (typeof item === 'string') this.named.add(resolve(item, base));
      }
      this.survey(value[key], base, depth + 1);
    }
  }
}

const resolve = (reference: string, base: string | undefined): string =>
  base ? resolveIri(reference, base) : reference;
