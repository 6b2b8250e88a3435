/** Functions of one variable that are read off a term's bytes, a column at a time. */
import { isLiteralKind, isStringKind, Kind } from '../../rdf/kind.js';
import { literal } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { mapIds } from '../../runtime/memory/buffers.js';
import { findByte, isAscii } from '../../runtime/arrays/bytes.js';
import { TermText } from '../../store/dictionary/term-text.js';
import type { Expression, Variable } from '../algebra/algebra.js';
import { reference } from '../algebra/build.js';
import { expressionVariables } from '../algebra/variables.js';
import { columnOf, withColumn } from '../batch.js';
import { findFunction } from '../functions/functions.js';
import type { Columnwise, Evaluation } from './evaluation.js';

const BACKSLASH = 0x5c;
/** The most characters of a language tag that fit a small integer, at six bits each. */
const SHORT_TAG = 5;

/** From a term's id to the result's, or to 0 for an error. */
type OnId = (id: number) => number;

function language({ dictionary }: Evaluation): OnId {
  const text = new TermText(dictionary);
  const none = dictionary.intern(literal(''));
  const shortTags = new Map<number, number>();
  return (id) => {
    const kind = dictionary.kind(id);
    if (kind !== Kind.LangString && kind !== Kind.DirLangString)
      return isLiteralKind(kind) ? none : 0;
    const { bytes } = text.seek(id);
    const end = kind === Kind.DirLangString ? text.end - '--ltr'.length : text.end;
    const start = text.contentEnd(kind) + 2;
    let code = 0;
    for (let at = start; at < end; at++)
      code = (code << 6) | ((bytes[at] - (bytes[at] >> 6) * 0x60) & 63);
    let tag = end - start <= SHORT_TAG ? shortTags.get(code) : undefined;
    if (tag !== undefined) return tag;
    tag = dictionary.intern(literal(bytes.toString('latin1', start, end)));
    if (end - start <= SHORT_TAG) shortTags.set(code, tag);
    return tag;
  };
}

function length({ dictionary, values, functions }: Evaluation): OnId {
  const text = new TermText(dictionary);
  return (id) => {
    const kind = dictionary.kind(id);
    if (!isStringKind(kind)) return 0;
    const { view, start } = text.seek(id);
    const end = text.contentEnd(kind);
    if (isAscii(view, start, end) && findByte(view, BACKSLASH, start, end) === end)
      return values.integerId(end - start - 1);
    return values.idOf(findFunction('strlen')!.apply([values.of(id)!], functions));
  };
}

const FUNCTIONS = new Map([
  ['lang', language],
  ['strlen', length],
]);

/**
 * For an expression that reads a variable only through one of these functions. It has far fewer
 * distinct results than the variable has terms, and `compile` is given the expression of those.
 */
export function throughByteFunction(
  expression: Expression,
  compile: (rest: Expression) => Columnwise,
  evaluation: Evaluation,
): Columnwise | undefined {
  const [variable, ...others] = expressionVariables(expression);
  if (variable === undefined || others.length > 0) return undefined;
  for (const [name, create] of FUNCTIONS) {
    const result: Variable = `?##${name}`;
    const rest = replaceCalls(expression, name, reference(result));
    if (variable === result || expressionVariables(rest).has(variable)) continue;
    const [apply, evaluate] = [create(evaluation), compile(rest)];
    const [from, to] = [evaluation.slot(variable), evaluation.slot(result)];
    return (batch) => {
      checkBudget();
      const ids = columnOf(batch, from);
      evaluation.dictionary.fetchTexts(ids);
      return evaluate(withColumn(batch, to, mapIds(ids, apply)));
    };
  }
  return undefined;
}

function replaceCalls(expression: Expression, name: string, result: Expression): Expression {
  if (expression.type !== 'call') return expression;
  const { operands } = expression;
  if (expression.name === name && operands[0].type === 'variable') return result;
  return {
    ...expression,
    operands: operands.map((operand) => replaceCalls(operand, name, result)),
  };
}
