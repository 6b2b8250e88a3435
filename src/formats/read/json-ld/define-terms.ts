/** https://www.w3.org/TR/json-ld11-api/#create-term-definition */
import { isDeepStrictEqual } from 'node:util';
import { hasScheme } from '../../../rdf/iri.js';
import type { Limits } from '../limits.js';
import type { Context, Definition } from './context.js';
import {
  isDirection,
  isKeyword,
  isLabel,
  isObject,
  isReserved,
  listOf,
  refuse,
  type Json,
  type JsonObject,
} from './syntax.js';

const words = (text: string) => new Set(text.split(' '));

const SETTINGS = words('@base @direction @import @language @propagate @protected @version @vocab');
const COERCIONS = words('@id @json @none @vocab');
/** Each may have `@set` too, but for a list. */
const CONTAINERS = words(' @graph @graph@id @graph@index @id @index @language @list @type');

/** Defines the terms of one local context, each after those that it is spelled with. */
export class TermDefiner {
  private readonly isDone = new Map<string, boolean>();
  private depth = 0;

  constructor(
    private readonly context: Context,
    private readonly local: JsonObject,
    private readonly origin: { url: string | undefined; mayOverride: boolean },
    private readonly limits: Limits,
  ) {}

  defineAll(): void {
    for (const term in this.local) if (!SETTINGS.has(term)) this.define(term);
  }

  private readonly define = (term: string): void => {
    if (!Object.hasOwn(this.local, term) || this.isDone.get(term)) return;
    if (this.isDone.has(term)) refuse('cyclic IRI mapping', term);
    this.isDone.set(term, false);
    this.limits.check('maxNesting', ++this.depth);
    const { terms } = this.context;
    const previous = terms.get(term);
    terms.delete(term);
    let definition = this.definitionOf(term, this.local[term]!);
    if (previous?.isProtected && !this.origin.mayOverride) {
      if (!definition || !areAlike(previous, definition))
        refuse('protected term redefinition', term);
      definition = previous;
    }
    if (definition) terms.set(term, definition);
    if (definition?.scoped) this.context.hasScopedTerms = true;
    this.limits.expand(definition?.iri?.length ?? 0);
    this.isDone.set(term, true);
    this.depth--;
  };

  private definitionOf(term: string, given: Json): Definition | undefined {
    if (term === '') refuse('invalid term definition', term);
    if (isKeyword(term) && !(term === '@type' && isSetOfTypes(given)))
      refuse('keyword redefinition', term);
    const value = given === null || typeof given === 'string' ? { '@id': given } : given;
    // Unknown entries, which published contexts have for comments, change no quad.
    if (!isObject(value)) refuse('invalid term definition', { [term]: given });
    const { '@id': id, '@reverse': reverse } = value;
    if ([term, id, reverse].some((word) => typeof word === 'string' && isReserved(word))) return;

    const isReverse = reverse !== undefined;
    const iri = isReverse ? this.reverseIri(value) : this.iriOf(term, id);
    const endsInDelimiter = iri !== null && /^_:|[:/?#[\]@]$/.test(iri);
    const isPrefix = typeof given === 'string' && endsInDelimiter && !/[:/]/.test(term);
    const { '@protected': isProtected = this.local['@protected'] ?? false } = value;
    if (typeof isProtected !== 'boolean') refuse('invalid @protected value', isProtected);
    const container = containerOf(value['@container'], isReverse);
    const definition: Definition = { term, iri, isPrefix, isProtected, isReverse, container };
    this.addType(definition, value);
    this.addOptions(definition, term, value);
    return definition;
  }

  private iriOf(term: string, id: Json | undefined): string | null {
    if (id === null) return null;
    if (id === undefined || id === term) return this.impliedIri(term);
    const iri = typeof id === 'string' ? this.context.expandKey(id, this.define) : '';
    if (iri === '@context') refuse('invalid keyword alias', term);
    // A term that maps to a relative IRI is told of where it is used.
    if (!iri) refuse('invalid IRI mapping', { [term]: id });
    if (/.:.|\//.test(term)) {
      this.isDone.set(term, true);
      if (this.context.expandKey(term, this.define) !== iri)
        refuse('invalid IRI mapping', { [term]: id });
    }
    return iri;
  }

  private impliedIri(term: string): string {
    if (term === '@type') return term;
    const colon = term.indexOf(':', 1);
    if (colon > 0) {
      const prefix = term.slice(0, colon);
      if (prefix === '_' || term.startsWith('//', colon + 1)) return term;
      this.define(prefix);
      const namespace = this.context.terms.get(prefix)?.iri;
      return namespace ? namespace + term.slice(colon + 1) : term;
    }
    const { vocabulary } = this.context;
    return vocabulary === undefined ? refuse('invalid IRI mapping', term) : vocabulary + term;
  }

  private reverseIri(value: JsonObject): string {
    if ('@id' in value || '@nest' in value) refuse('invalid reverse property', value);
    const reverse = value['@reverse'];
    const iri = typeof reverse === 'string' && this.context.expandKey(reverse, this.define);
    return iri && (hasScheme(iri) || isLabel(iri)) ? iri : refuse('invalid IRI mapping', value);
  }

  private addType(definition: Definition, { '@type': given }: JsonObject): void {
    if (given !== undefined) {
      const type = typeof given === 'string' && this.context.expandKey(given, this.define);
      if (!type || !(COERCIONS.has(type) || hasScheme(type))) refuse('invalid type mapping', given);
      definition.type = type;
    }
    if (!definition.container.includes('@type')) return;
    definition.type ??= '@id';
    if (definition.type !== '@id' && definition.type !== '@vocab')
      refuse('invalid type mapping', given);
  }

  private addOptions(definition: Definition, term: string, value: JsonObject): void {
    const { '@index': index, '@context': local, '@nest': nest, '@prefix': prefix } = value;
    const { '@language': language, '@direction': direction } = value;
    if (index !== undefined) {
      const isProperty = typeof index === 'string' && !isKeyword(index);
      if (!isProperty || !definition.container.includes('@index'))
        refuse('invalid term definition', { [term]: value });
      definition.index = index;
    }
    if (local !== undefined) definition.scoped = { local, url: this.origin.url };
    if (language !== undefined && !('@type' in value)) {
      if (language !== null && typeof language !== 'string')
        refuse('invalid language mapping', language);
      definition.language = language;
    }
    if (direction !== undefined && !('@type' in value)) {
      if (direction !== null && !isDirection(direction))
        refuse('invalid base direction', direction);
      definition.direction = direction;
    }
    if (nest !== undefined) {
      if (typeof nest !== 'string' || (isKeyword(nest) && nest !== '@nest'))
        refuse('invalid @nest value', nest);
      definition.nest = nest;
    }
    if (prefix !== undefined) {
      if (typeof prefix !== 'boolean') refuse('invalid @prefix value', prefix);
      if (/[:/]/.test(term) || (prefix && isKeyword(definition.iri ?? '')))
        refuse('invalid term definition', { [term]: value });
      definition.isPrefix = prefix;
    }
  }
}

function isSetOfTypes(value: Json): boolean {
  const entries = isObject(value) ? Object.entries(value) : [];
  const isAllowed = ([key, entry]: (typeof entries)[number]) =>
    key === '@protected' || (key === '@container' && entry === '@set');
  return entries.length > 0 && entries.every(isAllowed);
}

function containerOf(given: Json | undefined, isReverse: boolean): string[] {
  if (given === undefined || given === null) return [];
  const container = listOf(given).filter((word) => typeof word === 'string');
  const kind = container
    .sort()
    .filter((word) => word !== '@set')
    .join('');
  if (isReverse && kind !== '' && kind !== '@index') refuse('invalid reverse property', given);
  const isValid = CONTAINERS.has(kind) && (kind !== '@list' || container.length === 1);
  if (!isValid || container.length < listOf(given).length)
    refuse('invalid container mapping', given);
  return container;
}

function areAlike(...definitions: [Definition, Definition]): boolean {
  const [a, b] = definitions.map((one) => ({ ...one, isProtected: 0, scoped: one.scoped?.local }));
  return isDeepStrictEqual(a, b);
}
