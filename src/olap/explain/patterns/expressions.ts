/** Users' expressions and paths, written back from the algebra, so that none of their text is pasted. */
import type { Expression, Path, Pattern, Variable } from '../../../sparql/algebra/algebra.js';
import { TYPE } from '../../cube/vocabulary.js';
import type { Names } from '../names.js';

export interface Surroundings {
  variable(own: Variable): string;
  exists?(pattern: Pattern): string;
}

const PREFIX_OPERATORS: Record<string, string | undefined> = {
  '!': '!',
  'unary+': '+',
  'unary-': '-',
};

const isOperator = (own: Expression) => own.type === 'call' && /^(\W+|unary.)$/.test(own.name);

export function expressionText(names: Names, expression: Expression, around: Surroundings): string {
  if (expression.type === 'term') return names.term(expression.term);
  if (expression.type === 'variable') return around.variable(expression.variable);
  if (expression.type === 'exists') return around.exists!(expression.pattern);
  const { name, operands } = expression;
  const texts = operands.map((operand) => expressionText(names, operand, around));
  if (!isOperator(expression))
    return `${name.includes(':') ? names.iri(name) : name.toUpperCase()}(${texts.join(', ')})`;
  const enclosed = texts.map((text, i) =>
    isOperator(operands[i]) || text[0] === '-' ? `(${text})` : text,
  );
  const sign = PREFIX_OPERATORS[name];
  // Without the space, a sign would become part of a number.
  if (sign) return `${sign}${/^\d/.test(enclosed[0]) ? ' ' : ''}${enclosed[0]}`;
  return texts.length > 0 ? enclosed.join(` ${name} `) : String(name === '&&');
}

const REPEATS = { 'zero-or-more': '*', 'one-or-more': '+', 'zero-or-one': '?' };

export function pathText(names: Names, path: Path): string {
  const enclosed = (part: Path) =>
    part.type === 'link' ? pathText(names, part) : `(${pathText(names, part)})`;
  switch (path.type) {
    case 'link':
      return path.predicate === TYPE ? 'a' : names.term(path.predicate);
    case 'negated':
      return `!(${path.predicates.map(names.term).join('|')})`;
    case 'inverse':
      return `^${enclosed(path.path)}`;
    case 'sequence':
    case 'alternative':
      return path.paths.map(enclosed).join(path.type === 'sequence' ? '/' : '|');
    default:
      return enclosed(path.path) + REPEATS[path.type];
  }
}

/** Whether any part of the path passes the test. */
export function hasPart(path: Path, test: (part: Path) => boolean): boolean {
  const parts = 'paths' in path ? path.paths : 'path' in path ? [path.path] : [];
  return test(path) || parts.some((part) => hasPart(part, test));
}

/** Such a step holds only of the nodes of the graph that it is matched in. */
export const mayStay = ({ type }: Path): boolean =>
  type === 'zero-or-more' || type === 'zero-or-one';
