/** https://www.w3.org/TR/json-ld11-api/#context-processing-algorithm */
import { hasScheme, resolveIri } from '../../../rdf/iri.js';
import { checkBudget } from '../../../runtime/budget.js';
import type { Limits } from '../limits.js';
import { Context, type ScopedContext } from './context.js';
import { TermDefiner } from './define-terms.js';
import type { RemoteContexts } from './remote-contexts.js';
import { isDirection, isObject, listOf, refuse } from './syntax.js';
import type { Json, JsonObject } from './syntax.js';

/** How many contexts are remembered for reuse. Each holds all its terms. */
const MOST_KEPT = 500;

interface Origin {
  /** Of the document that holds the context. */
  url: string | undefined;
  /** The remote contexts that led here. */
  path: string[];
  /** Whether protected terms may be defined anew. */
  mayOverride: boolean;
  propagates: boolean;
  /** Whether a scoped context is only being checked, so that it may lead back to its own document. */
  isCheck?: boolean;
}

type Results = Map<ScopedContext | string, Context>;

/** Applies local contexts to active ones. Nodes mostly repeat the same few, so the results are kept. */
export class ContextProcessor {
  /** By the active context: what nodes and properties made of it, and then what types did. */
  private readonly kept = new Map<Context, Results[]>();
  private size = 0;

  constructor(
    private readonly base: string | undefined,
    private readonly remote: RemoteContexts,
    private readonly limits: Limits,
  ) {}

  /** For the `@context` of a node. */
  embedded(active: Context, local: Json): Context {
    return this.once(active, 0, JSON.stringify(local), { local, url: this.base }, {});
  }

  ofProperty(active: Context, scoped: ScopedContext | undefined): Context {
    return scoped ? this.once(active, 0, scoped, scoped, { mayOverride: true }) : active;
  }

  ofType(active: Context, scoped: ScopedContext | undefined): Context {
    return scoped ? this.once(active, 1, scoped, scoped, { propagates: false }) : active;
  }

  private once(
    active: Context,
    slot: 0 | 1,
    key: ScopedContext | string,
    { local, url }: ScopedContext,
    how: Partial<Origin>,
  ): Context {
    let context = this.kept.get(active)?.[slot].get(key);
    if (context) return context;
    const origin = { url, path: [], mayOverride: false, propagates: true, ...how };
    context = this.process(active, local, origin);
    if (++this.size % MOST_KEPT === 0) this.kept.clear();
    if (!this.kept.has(active)) this.kept.set(active, [new Map() as Results, new Map() as Results]);
    this.kept.get(active)![slot].set(key, context);
    return context;
  }

  private process(active: Context, local: Json, origin: Origin): Context {
    checkBudget();
    this.limits.expand(active.terms.size + 100);
    const propagates = (isObject(local) ? local['@propagate'] : undefined) ?? origin.propagates;
    let result = active.copy();
    if (!propagates) result.previous ??= active;
    for (const one of listOf(local)) {
      if (one === null) {
        if (!origin.mayOverride && [...result.terms.values()].some((term) => term.isProtected))
          refuse('invalid context nullification', local);
        const { previous } = result;
        result = new Context(this.base);
        if (!propagates) result.previous = previous;
      } else if (typeof one === 'string') result = this.processRemote(result, one, origin);
      else if (isObject(one)) this.apply(result, this.withImport(one, origin), origin);
      else refuse('invalid local context', one);
    }
    return result;
  }

  private processRemote(active: Context, reference: string, origin: Origin): Context {
    const { local, url } = this.remote.get(reference, origin.url);
    if (origin.path.includes(url))
      return origin.isCheck ? active : refuse('context overflow, as it includes itself', url);
    return this.process(active, local, { ...origin, url, path: [...origin.path, url] });
  }

  private withImport(local: JsonObject, origin: Origin): JsonObject {
    const reference = local['@import'];
    if (reference === undefined) return local;
    if (typeof reference !== 'string') refuse('invalid @import value', reference);
    const imported = this.remote.get(reference, origin.url).local;
    if (!isObject(imported)) refuse('invalid remote context', reference);
    if ('@import' in imported) refuse('invalid context entry', { '@import': reference });
    return { ...imported, ...local };
  }

  private apply(context: Context, local: JsonObject, origin: Origin): void {
    applySettings(context, local, origin.path.length > 0);
    new TermDefiner(context, local, origin, this.limits).defineAll();
    const check = { ...origin, mayOverride: true, propagates: true, isCheck: true };
    for (const term in local) {
      const scoped = context.terms.get(term)?.scoped;
      if (scoped) this.process(context, scoped.local, check);
    }
  }
}

function applySettings(context: Context, local: JsonObject, isRemote: boolean): void {
  const { '@version': version = 1.1, '@propagate': propagates = true, '@base': base } = local;
  const { '@vocab': vocabulary, '@language': language, '@direction': direction } = local;
  if (version !== 1.1) refuse('invalid @version value', version);
  if (typeof propagates !== 'boolean') refuse('invalid @propagate value', propagates);
  if (base !== undefined && !isRemote) {
    if (base !== null && typeof base !== 'string') refuse('invalid base IRI', base);
    const isKnown = base !== null && (context.base !== undefined || hasScheme(base));
    context.base = isKnown ? resolveIri(base, context.base ?? '') : undefined;
  }
  if (vocabulary === null) context.vocabulary = undefined;
  else if (vocabulary !== undefined) {
    const iri = typeof vocabulary === 'string' && context.expandType(vocabulary);
    if (typeof iri !== 'string') refuse('invalid vocab mapping', vocabulary);
    context.vocabulary = iri;
  }
  if (language !== undefined) {
    if (language !== null && typeof language !== 'string')
      refuse('invalid default language', language);
    context.language = language ?? undefined;
  }
  if (direction !== undefined) {
    if (direction !== null && !isDirection(direction)) refuse('invalid base direction', direction);
    context.direction = direction ?? undefined;
  }
}
