/** The syntax that we add to SPARQL's: LATERAL (SEP-0006), ADJUST (SEP-0002) and statistical aggregates. */
import { createToken } from '@traqula/core';
import { gram } from '@traqula/rules-sparql-1-1';
import type * as Tree from '@traqula/rules-sparql-1-1';
import { gram as gram12 } from '@traqula/rules-sparql-1-2';

const lateral = createToken({ name: 'Lateral', pattern: /lateral/i, label: 'LATERAL' });
const adjust = createToken({ name: 'Adjust', pattern: /adjust/i, label: 'ADJUST' });
const statistic = createToken({
  name: 'Statistic',
  pattern: /median|percentile_(?:cont|disc)|stdev(?:_samp|_pop)?|variance|var_(?:samp|pop)/i,
  label: 'an aggregate',
});

export const KEYWORDS = [lateral, adjust, statistic];

/** To all that only walks the tree, a LATERAL is the group that follows its keyword. */
export type LateralGroup = Tree.PatternGroup & { isLateral: true };

export const isLateral = (node: Tree.Pattern): node is LateralGroup => 'isLateral' in node;

type Rule<Original extends { name: string }, Result> = Tree.SparqlGrammarRule<
  Original['name'],
  Result
>;

export const graphPatternNotTriples: typeof gram.graphPatternNotTriples = {
  ...gram.graphPatternNotTriples,
  impl: ($) => (context) =>
    $.OR3([
      { ALT: () => gram.graphPatternNotTriples.impl($)(context) },
      {
        ALT: (): LateralGroup => {
          $.CONSUME(lateral);
          return { ...$.SUBRULE(gram.groupGraphPattern), isLateral: true };
        },
      },
    ]),
};

const builtInCall12 = gram12.builtInCall as unknown as Rule<
  typeof gram.builtInCall,
  Tree.Expression
>;

/** Its `operator` is the keyword in lower case. Translation checks the arguments. */
export type KeywordCall = Tree.ExpressionOperation & { distinct: boolean };

export const builtInCall: typeof builtInCall12 = {
  name: 'builtInCall',
  impl: ($) => (context) =>
    $.OR3([
      { ALT: () => builtInCall12.impl($)(context) },
      {
        ALT: (): KeywordCall => {
          const keyword = $.OR4([
            { ALT: () => $.CONSUME(adjust) },
            { ALT: () => $.CONSUME(statistic) },
          ]);
          const list = $.SUBRULE(gram.argList);
          return $.ACTION(() => {
            const { astFactory: factory } = context;
            const { args, distinct } = list.val;
            const place = factory.sourceLocation(keyword, list);
            return { ...factory.expressionOperation(keyword.image, args, place), distinct };
          });
        },
      },
    ]),
};
