/** Makes the nodes of the syntax tree, each with its offsets in the text. */
import type { Localized, SourceLocation } from '@traqula/core';
import { AstFactory, type TermIri } from '@traqula/rules-sparql-1-2';
import { checkBudget } from '../../../runtime/budget.js';
import { Rejection } from './grammar.js';

type Located = Parameters<AstFactory['sourceLocation']>[0];
export type Token = Exclude<Located, Localized | undefined>;

export const startOf = ({ loc }: Localized): number => ('start' in loc ? loc.start : 0);
export const endOf = ({ loc }: Localized): number => ('end' in loc ? loc.end : 0);

export function reject(problem: string, node: Localized): never {
  throw new Rejection(problem, startOf(node));
}

function refuse(what: string, loc: SourceLocation): never {
  return reject(`${what} is SPARQL 1.2, which is not supported`, { loc });
}

/** It refuses the nodes that SPARQL 1.2 adds, as translation knows none of them. */
export class TreeFactory extends AstFactory {
  /** Records offsets without the lexer having to track lines or the ends of tokens. */
  override sourceLocation(...elements: Located[]): SourceLocation {
    // Every term of the tree comes by here.
    checkBudget();
    const first = elements.find(Boolean);
    const last = elements.findLast(Boolean);
    if (!first || !last) return this.gen();
    const start = 'loc' in first ? startOf(first) : first.startOffset;
    const end = 'loc' in last ? endOf(last) : last.startOffset + last.image.length;
    return { sourceLocationType: 'source', start, end };
  }

  override termTriple(...[, , , loc]: Parameters<AstFactory['termTriple']>): never {
    return refuse('a triple term', loc);
  }

  override tripleCollectionReifiedTriple(loc: SourceLocation): never {
    return refuse('a reified triple', loc);
  }

  override contextDefinitionVersion(_: string, loc: SourceLocation): never {
    return refuse('VERSION', loc);
  }

  override annotatedTriple(...parts: Parameters<AstFactory['annotatedTriple']>) {
    const [annotation] = parts[3] ?? [];
    return annotation ? refuse('an annotation', annotation.loc) : super.annotatedTriple(...parts);
  }

  override termLiteral(loc: SourceLocation, value: string, langOrIri?: string | TermIri): never {
    if (typeof langOrIri === 'string' && langOrIri.includes('--')) refuse('a text direction', loc);
    // Only `never` fits all of the original's overloads.
    return super.termLiteral(loc, value, langOrIri) as never;
  }
}
