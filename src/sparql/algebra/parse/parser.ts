/** From text to Traqula's syntax tree, with errors that a user can act on. */
import { LexerBuilder } from '@traqula/core';
import { lex } from '@traqula/rules-sparql-1-1';
import type * as Tree from '@traqula/rules-sparql-1-1';
import { QuadcubeError } from '../../../runtime/errors.js';
import { mendedParser, Rejection, type Parser } from './grammar.js';
import { Source } from './source.js';
import { describeLexingError, parsingErrors } from './syntax-errors.js';
import { mendedTokens } from './tokens.js';
import { TreeFactory, type Token } from './tree-factory.js';

export { endOf, reject, startOf } from './tree-factory.js';

/** Allows variables, blank nodes and aggregates anywhere: translation can say where they may not be. */
class LenientMode extends Set<string> {
  override has(mode: string): boolean {
    return mode !== 'inAggregate';
  }
}

function buildParser(): Parser {
  return mendedParser({
    parserConfig: { errorMessageProvider: parsingErrors },
    lexerConfig: {
      errorMessageProvider: {
        buildUnableToPopLexerModeMessage: () => '',
        buildUnexpectedCharactersMessage(text, offset) {
          throw new Rejection(describeLexingError(text, offset), offset);
        },
      },
    },
    errorHandler([{ message, token }]) {
      throw new Rejection(message, token.image ? token.startOffset : Infinity);
    },
  });
}

const LONG_TEXT = 1 << 16;

let parser: Parser | undefined;
let lexer: ReturnType<LexerBuilder['build']> | undefined;

function newContext(): Tree.SparqlContext & { codepointEscape(text: string): string } {
  return {
    astFactory: new TreeFactory(),
    // `Source` has resolved the escapes.
    codepointEscape: (text) => text,
    baseIRI: undefined,
    prefixes: {},
    parseMode: new LenientMode(),
    skipValidation: true,
  };
}

export function queryTree(text: string): Tree.Query {
  return (parser ??= buildParser()).queryUnit(text, newContext());
}

export function updateTree(text: string): Tree.Update {
  return (parser ??= buildParser()).updateUnit(text, newContext());
}

function forgetTokens(): void {
  try {
    updateTree('');
  } catch {
    // A cancelled task throws here again, but only after the parser's tokens were replaced.
  }
}

/** `text` is part of one that has been parsed. */
export function tokenize(text: string): Token[] {
  lexer ??= LexerBuilder.create()
    .add(...mendedTokens())
    .build({ skipValidations: true });
  return lexer.tokenize(text).tokens;
}

export const isIriToken = ({ tokenType }: Token): boolean =>
  [lex.terminals.iriRef, lex.terminals.pNameLn, lex.terminals.pNameNs].some(
    ({ name }) => name === tokenType.name,
  );

export function tooDeep(name: string): QuadcubeError {
  return new QuadcubeError('too-large', `Patterns or expressions in ${name} are nested too deeply`);
}

/** Gives `read` the text with its escapes resolved, and turns what it throws into users' errors. */
export function readSource<T>(written: string, name: string, read: (text: string) => T): T {
  const source = new Source(written.replace(/^\uFEFF/, ''), name);
  try {
    return read(source.text);
  } catch (error) {
    if (error instanceof Rejection) {
      throw source.error(error.message, Math.min(error.offset, source.text.trimEnd().length));
    }
    // The grammar refuses this one by itself, without a place.
    if (error instanceof Error && error.message === 'Note 17 violation')
      throw source.error(
        'a path cannot have an annotation',
        Math.max(0, source.text.search(/\{\||\s~/)),
      );
    throw error instanceof RangeError && /call stack/.test(error.message) ? tooDeep(name) : error;
  } finally {
    // The parser holds on to its last tokens.
    if (written.length > LONG_TEXT && parser) forgetTokens();
  }
}
