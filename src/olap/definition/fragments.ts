/** The pieces of SPARQL in definitions and tables: paths, expressions and graph patterns. */
import { QuadcubeError } from '../../runtime/errors.js';
import type { Expression, Path, Query } from '../../sparql/algebra/algebra.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import { queryTree, readSource, tokenize } from '../../sparql/algebra/parse/parser.js';
import { Prologue } from '../../sparql/algebra/prologue.js';
import { translatePath } from '../../sparql/algebra/translate/translate-path.js';
import { childrenOf, mentionedVariables } from '../../sparql/algebra/variables.js';
import { isVolatile } from '../../sparql/planner/conditions.js';
import type { Prefixes } from '../parameters/prefixes.js';
import { Problem } from './refusal.js';

/** Parses `text` inside a query. Callers check that it has not closed the brackets around it. */
function parseWithin<T>(
  kind: string,
  text: string,
  [before, after]: string[],
  parse: (query: string) => T,
): T {
  try {
    return parse(`${before}${text}\n${after}`);
  } catch (error) {
    if (!(error instanceof QuadcubeError) || error.code !== 'syntax') throw error;
    const cause = error.message.replace(/^Syntax error in [^:]*: /, '').replace(/\.?$/, '.');
    throw new Problem(`${JSON.stringify(text)} is no SPARQL ${kind}: ${cause}`);
  }
}

export function parsePath(text: string, prefixes: Prefixes): Path {
  return parseWithin('property path', text, ['ASK { ?from ', '?to }'], (query) =>
    readSource(query, 'the path', (source) => {
      const [group, ...others] = queryTree(source).where?.patterns ?? [];
      const [triple, ...more] = group?.subType === 'bgp' ? group.triples : [];
      const verb = triple?.type === 'triple' ? triple.predicate : undefined;
      if (!verb || verb.subType === 'variable' || others.length + more.length > 0) {
        throw new Problem(`${JSON.stringify(text)} is no SPARQL property path.`);
      }
      return translatePath(verb, new Prologue({ prefixes }));
    }),
  );
}

export function parseExpression(text: string, prefixes: Prefixes): Expression {
  const { input } = parseWithin('expression', text, ['ASK { FILTER(COALESCE(', ')) }'], (query) =>
    parseQuery(query, { prefixes }),
  ).pattern;
  const isAlone =
    input.type === 'filter' &&
    childrenOf(input.input).length === 0 &&
    mentionedVariables(input.input).size === 0;
  const wrapped = isAlone && input.condition.type === 'call' && input.condition;
  if (!wrapped || wrapped.name !== 'coalesce' || wrapped.operands.length !== 1) {
    throw new Problem(`${JSON.stringify(text)} is not one SPARQL expression.`);
  }
  const [expression] = wrapped.operands;
  checkSteady(expression);
  return expression;
}

function checkSteady(expression: Expression): void {
  if (expression.type === 'exists') {
    throw new Problem('An expression cannot hold EXISTS. Bind a path under "with", and ask BOUND.');
  }
  if (expression.type === 'call' && (expression.name === 'now' || isVolatile(expression))) {
    throw new Problem(
      'An expression must have the same value each time, so it cannot call NOW, RAND, UUID or BNODE.',
    );
  }
  for (const operand of childrenOf(expression)) checkSteady(operand as Expression);
}

/** The query for a pattern's distinct solutions, and the pattern in braces with its IRIs in full. */
export function parsePattern(text: string, prefixes: Prefixes): { query: Query; group: string } {
  const query = parseWithin('graph pattern', text, ['SELECT DISTINCT * { ', '}'], (whole) =>
    parseQuery(whole, { prefixes }),
  );
  let depth = 0;
  for (const { image } of readSource(text, 'the pattern', tokenize)) {
    depth += Number(image === '{') - Number(image === '}');
    if (depth < 0)
      throw new Problem(`${JSON.stringify(text)} is no SPARQL graph pattern: it has a stray "}".`);
  }
  const group = readSource(`{ ${text}\n}`, 'the pattern', (source) =>
    new Prologue({ prefixes }).standaloneGroup(source),
  );
  return { query, group };
}
