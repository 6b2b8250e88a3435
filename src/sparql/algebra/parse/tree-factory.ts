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

  override termLiteral(loc: SourceLocation, value: string, langOrIri?: string | TermIri): never {
    // The grammar refuses this too, but without a place.
    if (typeof langOrIri === 'string' && /--(?!(?:ltr|rtl)$)/.test(langOrIri))
      reject('the direction of a text must be --ltr or --rtl', { loc });
    // Only `never` fits all of the original's overloads.
    return super.termLiteral(loc, value, langOrIri) as never;
  }
}
