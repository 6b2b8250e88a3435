/** Traqula's SPARQL 1.2 grammar, with the rules replaced that it gets wrong or that we extend. */
import { ParserBuilder, type ParserBuildArgs } from '@traqula/core';
import type { sparql11ParserBuilder } from '@traqula/parser-sparql-1-1';
import { sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
import { gram, lex } from '@traqula/rules-sparql-1-1';
import type * as Tree from '@traqula/rules-sparql-1-1';
import { builtInCall, graphPatternNotTriples } from './extensions.js';
import { mendedTokens } from './tokens.js';

/** A syntax error at an offset of the text, before it has a line and a column. */
export class Rejection extends Error {
  constructor(
    problem: string,
    readonly offset: number,
  ) {
    super(problem);
  }
}

const { terminals, symbols } = lex;

/** The original cuts a local name off at its first colon. */
const prefixedName: Tree.SparqlGrammarRule<'prefixedName', Tree.TermIriPrefixed> = {
  name: 'prefixedName',
  impl:
    ({ ACTION, CONSUME, OR }) =>
    (context) => {
      const token = OR([
        { ALT: () => CONSUME(terminals.pNameLn) },
        { ALT: () => CONSUME(terminals.pNameNs) },
      ]);
      return ACTION(() => {
        const { astFactory: factory } = context;
        const colon = token.image.indexOf(':');
        const [prefix, local] = [token.image.slice(0, colon), token.image.slice(colon + 1)];
        return factory.termNamed(factory.sourceLocation(token), local, prefix);
      });
    },
};

/** The originals pass all triples as arguments of one call, which overflows the stack. */
function triplesRule<Name extends string>(
  name: Name,
  sameSubject: Tree.SparqlGrammarRule<string, Tree.BasicGraphPattern>,
): Tree.SparqlGrammarRule<Name, Tree.PatternBgp> {
  return {
    name,
    impl:
      ({ ACTION, AT_LEAST_ONE, CONSUME, OPTION, SUBRULE }) =>
      (context) => {
        const blocks: Tree.BasicGraphPattern[] = [];
        let open = true;
        AT_LEAST_ONE({
          GATE: () => open,
          DEF: () => {
            blocks.push(SUBRULE(sameSubject));
            open = OPTION(() => CONSUME(symbols.dot)) !== undefined;
          },
        });
        return ACTION(() => context.astFactory.patternBgp(blocks.flat(), context.astFactory.gen()));
      },
  };
}

/** The original cannot say where a row has the wrong length. */
const inlineDataFull: Tree.SparqlGrammarRule<'inlineDataFull', Tree.PatternValues> = {
  name: 'inlineDataFull',
  impl:
    ({ ACTION, CONSUME, CONSUME1, MANY, MANY1, MANY2, OR, OR1, SUBRULE }) =>
    (context) => {
      const variables: Tree.TermVariable[] = [];
      const rows: Tree.ValuePatternRow[] = [];
      const header = () => {
        CONSUME(symbols.LParen);
        MANY(() => variables.push(SUBRULE(gram.var_)));
        return CONSUME(symbols.RParen);
      };
      OR([{ ALT: () => CONSUME(terminals.nil) }, { ALT: header }]);
      CONSUME(symbols.LCurly);
      MANY1(() => {
        const values: Tree.ValuePatternRow[string][] = [];
        const row = () => {
          const open = CONSUME1(symbols.LParen);
          MANY2(() => values.push(SUBRULE(gram.dataBlockValue)));
          CONSUME1(symbols.RParen);
          return open;
        };
        const { startOffset } = OR1([{ ALT: () => CONSUME1(terminals.nil) }, { ALT: row }]);
        ACTION(() => {
          if (values.length !== variables.length) {
            const problem = `this row of VALUES has length ${values.length}, not ${variables.length}`;
            throw new Rejection(problem, startOffset);
          }
          rows.push(Object.fromEntries(variables.map(({ value }, i) => [value, values[i]])));
        });
      });
      CONSUME(symbols.RCurly);
      return ACTION(() =>
        context.astFactory.patternValues(variables, rows, context.astFactory.gen()),
      );
    },
};

/** The original lacks the empty set, `!()`, whose brackets are one token. */
const pathNegatedPropertySet: Tree.SparqlGrammarRule<'pathNegatedPropertySet', Tree.PathNegated> = {
  name: 'pathNegatedPropertySet',
  impl:
    ({ ACTION, AT_LEAST_ONE_SEP, CONSUME, OR, SUBRULE, SUBRULE1 }) =>
    (context) => {
      const members: Tree.PathAlternativeLimited['items'] = [];
      const list = () => {
        CONSUME(symbols.LParen);
        const DEF = () => members.push(SUBRULE1(gram.pathOneInPropertySet));
        AT_LEAST_ONE_SEP({ SEP: symbols.pipe, DEF });
        CONSUME(symbols.RParen);
      };
      CONSUME(symbols.exclamation);
      OR<unknown>([
        { ALT: () => members.push(SUBRULE(gram.pathOneInPropertySet)) },
        { ALT: () => CONSUME(terminals.nil) },
        { ALT: list },
      ]);
      return ACTION(() => {
        const { astFactory: factory } = context;
        return factory.path('!', [factory.path('|', members, factory.gen())], factory.gen());
      });
    },
};

export interface Parser {
  queryUnit(text: string, context: Tree.SparqlContext): Tree.Query;
  updateUnit(text: string, context: Tree.SparqlContext): Tree.Update;
}

export function mendedParser(settings: Omit<ParserBuildArgs, 'tokenVocabulary'>): Parser {
  // The tree keeps the types of SPARQL 1.1, which are the more exact. Translation widens them where 1.2 adds a node.
  return ParserBuilder.create(sparql12ParserBuilder as unknown as typeof sparql11ParserBuilder)
    .patchRule(builtInCall)
    .patchRule(graphPatternNotTriples)
    .patchRule(prefixedName)
    .patchRule(inlineDataFull)
    .patchRule(pathNegatedPropertySet)
    .patchRule(triplesRule('triplesBlock', gram.triplesSameSubjectPath))
    .patchRule(triplesRule('triplesTemplate', gram.triplesSameSubject))
    .patchRule(triplesRule('constructTriples', gram.triplesSameSubject))
    .build({ ...settings, tokenVocabulary: mendedTokens() });
}
