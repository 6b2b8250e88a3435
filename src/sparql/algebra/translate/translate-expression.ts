import type * as Tree from '@traqula/rules-sparql-1-1';
import type { TermTriple } from '@traqula/rules-sparql-1-2';
import { QuadcubeError } from '../../../runtime/errors.js';
import { iri, tripleTermParts } from '../../../rdf/term.js';
import {
  isOpenTripleTerm,
  isVariable,
  type Expression,
  type Operand,
  type Variable,
} from '../algebra.js';
import { call, connect, reference } from '../build.js';
import { FUNCTION_SYNONYMS } from '../function-names.js';
import type { KeywordCall } from '../parse/extensions.js';
import { reject } from '../parse/parser.js';
import type { Scope } from './scope.js';
import { isStatistic, type Call } from './statistics.js';
import { translateTerm } from './triples.js';

/** What variables and aggregates stand for in an expression that is evaluated once per group. */
export interface GroupView {
  variable(node: Tree.TermVariable): Variable;
  aggregate(node: Tree.ExpressionAggregate | Call): Variable;
}

const SYNONYMS = new Map([
  ['uplus', 'unary+'],
  ['uminus', 'unary-'],
  ['uri', 'iri'],
  ['isuri', 'isiri'],
]);

/** The parser nests `a || b || c` to the left, as deep as the chain is long. */
function chainOperands(chain: Tree.ExpressionOperation): Tree.Expression[] {
  const operands: Tree.Expression[] = [];
  let rest: Tree.Expression = chain;
  while (rest.subType === 'operation' && rest.operator === chain.operator) {
    operands.push(rest.args[1]);
    rest = rest.args[0];
  }
  operands.push(rest);
  return operands.reverse();
}

/** NOT IN and NOT EXISTS come with whatever stood between their two words. */
const isNegated = ({ operator }: { operator: string }): boolean => operator.startsWith('not');

function translateOperation(
  node: Tree.ExpressionOperation,
  scope: Scope,
  group?: GroupView,
): Expression {
  const translate = (operand: Tree.Expression) => translateExpression(operand, scope, group);
  const name = SYNONYMS.get(node.operator) ?? node.operator;
  if (name === 'adjust' && ((node as KeywordCall).distinct || node.args.length !== 2))
    reject('ADJUST takes a date or a time, and a time zone', node);
  if (name === '&&' || name === '||') return connect(name, chainOperands(node).map(translate));

  const operands = node.args.map(translate);
  if (name === 'in' || isNegated(node)) {
    const [tested, ...members] = operands;
    const isMember = connect(
      '||',
      members.map((member) => call('=', tested, member)),
    );
    if (name === 'in') return isMember;
    return members.length === 1 ? call('!=', tested, members[0]) : call('!', isMember);
  }
  const { base } = scope.translation.prologue;
  if (name === 'iri' && base !== undefined) operands.push({ type: 'term', term: iri(base) });
  return { type: 'call', name, operands };
}

function translateFunctionCall(
  node: Tree.ExpressionFunctionCall,
  scope: Scope,
  group?: GroupView,
): Expression {
  const name = scope.translation.prologue.bareIri(node.function);
  if (node.distinct) throw new QuadcubeError('unsupported', `Unknown aggregate <${name}>`);
  const operands = node.args.map((operand) => translateExpression(operand, scope, group));
  const synonym = FUNCTION_SYNONYMS.get(name);
  if (!synonym) return { type: 'call', name, operands };
  if (operands.length < synonym.arity[0] || operands.length > synonym.arity[1])
    reject(`the function <${name}> cannot take ${operands.length} arguments`, node);
  return synonym.translate(operands);
}

function translateAggregate(node: Tree.ExpressionAggregate | Call, group?: GroupView): Expression {
  if (group) return reference(group.aggregate(node));
  return reject(
    'an aggregate may stand only in SELECT, HAVING and ORDER BY, and not inside another',
    node,
  );
}

/** A triple term with variables is a call of TRIPLE. */
function expressionOf(operand: Operand): Expression {
  if (isVariable(operand)) return reference(operand);
  if (!isOpenTripleTerm(operand)) return { type: 'term', term: operand };
  return call('triple', ...tripleTermParts(operand).map(expressionOf));
}

export function translateExpression(
  node: Tree.Expression | TermTriple,
  scope: Scope,
  group?: GroupView,
): Expression {
  const { prologue } = scope.translation;
  switch (node.subType) {
    case 'namedNode':
    case 'literal':
      return { type: 'term', term: prologue.term(node) };
    case 'variable':
      return reference(group ? group.variable(node) : scope.variable(node.value));
    case 'triple': {
      // The grammar allows no blank node here, and only subjects that RDF allows.
      const atom = (part: Tree.Term) =>
        part.subType === 'variable'
          ? (group?.variable(part) ?? scope.variable(part.value))
          : prologue.term(part as Tree.TermIri | Tree.TermLiteral);
      return expressionOf(translateTerm(node, atom)!);
    }
    case 'operation':
    case 'functionCall':
      if (isStatistic(node, prologue)) return translateAggregate(node, group);
      return node.subType === 'operation'
        ? translateOperation(node, scope, group)
        : translateFunctionCall(node, scope, group);
    case 'aggregate':
      return translateAggregate(node, group);
    case 'patternOperation': {
      const exists: Expression = {
        type: 'exists',
        pattern: scope.translation.group(node.args.patterns, scope),
      };
      return isNegated(node) ? call('!', exists) : exists;
    }
  }
}
