/** The base and prefixes in force, and the terms that the syntax tree's constants stand for. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { ContextDefinition } from '@traqula/rules-sparql-1-2';
import { checkBudget } from '../../runtime/budget.js';
import { QuadcubeError } from '../../runtime/errors.js';
import { hasInvalidPort, hasScheme, resolveIri } from '../../rdf/iri.js';
import {
  iri,
  isAbsoluteIri,
  literal,
  needsLanguage,
  type Direction,
  type Term,
} from '../../rdf/term.js';
import { RDF } from '../../rdf/vocabulary.js';
import { mergeWarnings, type Warning } from '../../rdf/warnings.js';
import type { DatasetClause } from './algebra.js';
import { isIriToken, reject, tokenize } from './parse/parser.js';

export interface ParseOptions {
  /** What relative IRIs are resolved against, until the text declares a BASE. */
  base?: string;
  /** Prefixes that the text may use without declaring them. */
  prefixes?: Record<string, string>;
}

const VERSIONS = ['1.2', '1.2-basic', '1.1'];

const unescapeLocal = (local: string): string =>
  local.includes('\\') ? local.replace(/\\(.)/g, '$1') : local;

export class Prologue {
  base: string | undefined;
  readonly prefixes: Map<string, string>;
  private readonly warnings: Warning[] = [];

  constructor({ base, prefixes = {} }: ParseOptions) {
    this.base = base;
    this.prefixes = new Map(Object.entries(prefixes).filter(([, value]) => isAbsoluteIri(value)));
    if (base !== undefined && !isAbsoluteIri(base)) {
      throw new QuadcubeError('invalid', `The base ${JSON.stringify(base)} is not an absolute IRI`);
    }
  }

  declare(declarations: ContextDefinition[]): void {
    for (const declaration of declarations) {
      if (declaration.subType === 'version') {
        this.checkVersion(declaration.version);
        continue;
      }
      const value = this.resolve(declaration.value);
      if (declaration.subType === 'base') this.base = value;
      else this.prefixes.set(declaration.key, value);
    }
  }

  /** A template keeps these for every text that fits it, so none may depend on a constant in a hole. */
  warn(warning: Warning): void {
    this.warnings.push(warning);
  }

  /** Those since the last call, as a field for a query or an operation that has any. */
  takeWarnings(): { warnings?: Warning[] } {
    return this.warnings.length > 0 ? { warnings: mergeWarnings(this.warnings.splice(0)) } : {};
  }

  bareIri(node: Tree.TermIri): string {
    checkBudget();
    const bare = this.resolve(node);
    if (hasInvalidPort(bare)) {
      const message = 'An IRI has a port that is not a number. Its prefix may lack a final "/".';
      this.warn({ code: 'invalid-port', message, count: 1, example: iri(bare) });
    }
    return bare;
  }

  /** As `bareIri`, but it never warns. */
  resolve(node: Tree.TermIri): string {
    if ('prefix' in node && node.prefix !== undefined) {
      const namespace = this.prefixes.get(node.prefix);
      if (namespace === undefined) reject(`the prefix "${node.prefix}:" is not declared`, node);
      return namespace + unescapeLocal(node.value);
    }
    if (this.base !== undefined) return resolveIri(node.value, this.base);
    if (!hasScheme(node.value)) reject(`the relative IRI <${node.value}> needs a BASE`, node);
    return node.value;
  }

  term(node: Tree.TermIri | Tree.TermLiteral): Term {
    if (node.subType === 'namedNode') return iri(this.bareIri(node));
    const { value, langOrIri } = node;
    checkBudget();
    if (langOrIri === undefined) return literal(value);
    if (typeof langOrIri === 'string') {
      const [language, direction] = langOrIri.split('--') as [string, Direction?];
      return literal(value, undefined, language, direction);
    }
    const datatype = this.bareIri(langOrIri);
    if (needsLanguage(datatype))
      reject(`an rdf:${datatype.slice(RDF.length)} needs a language tag`, node);
    return literal(value, datatype);
  }

  dataset({ clauses }: Tree.DatasetClauses): DatasetClause | undefined {
    if (clauses.length === 0) return undefined;
    const graphs = (type: string) => [
      ...new Set(clauses.filter((c) => c.clauseType === type).map((c) => this.term(c.value))),
    ];
    return { defaultGraphs: graphs('default'), namedGraphs: graphs('named') };
  }

  /** The first group in `text` up to its end, with IRIs in full and without comments. */
  standaloneGroup(text: string): string {
    const tokens = tokenize(text);
    const parts: string[] = [];
    let end = Infinity;
    for (const token of tokens.slice(tokens.findIndex(({ image }) => image === '{'))) {
      const { image, startOffset } = token;
      if (startOffset > end) parts.push(' ');
      parts.push(isIriToken(token) ? iri(this.expand(image)) : image);
      end = startOffset + image.length;
    }
    return parts.join('');
  }

  private checkVersion(version: string): void {
    if (VERSIONS.includes(version)) return;
    const message = 'The VERSION is not known, so the text is read as SPARQL 1.2.';
    this.warn({ code: 'unknown-version', message, count: 1, example: `VERSION ${version}` });
  }

  private expand(image: string): string {
    if (image[0] === '<') return resolveIri(image.slice(1, -1), this.base ?? '');
    const colon = image.indexOf(':');
    return this.prefixes.get(image.slice(0, colon))! + unescapeLocal(image.slice(colon + 1));
  }
}
