/** Conditions over whole columns. The common ones are decided on ids, without reading any value. */
import { isNumericKind, isLiteralKind, Kind } from '../../rdf/kind.js';
import { isIri, isLiteral } from '../../rdf/term.js';
import { mapIds, scratchIds } from '../../runtime/memory/buffers.js';
import type { Expression } from '../algebra/algebra.js';
import { expressionVariables } from '../algebra/variables.js';
import { columnOf } from '../batch.js';
import { effectiveBoolean } from '../functions/compare.js';
import { findFunction } from '../functions/functions.js';
import { Truth, type Columnwise, type Evaluation } from './evaluation.js';
import { asMembership } from './membership.js';
import { compareAsNumbers } from './numbers/number-results.js';
import { oncePerId } from './once-per-id.js';
import { compileRows } from './rows.js';
import { TermOrder } from './term-order.js';
import { compileTerms } from './terms.js';
import { withTextSearch } from './text-search.js';

const truthOf = (truth: boolean | undefined): number =>
  truth === undefined ? Truth.Error : truth ? Truth.True : Truth.False;

const KIND_TESTS = new Map<string, (kind: number) => boolean | undefined>([
  ['bound', (kind) => kind !== Kind.Unbound],
  ['isiri', (kind) => (kind === Kind.Unbound ? undefined : kind === Kind.Iri)],
  ['isblank', (kind) => (kind === Kind.Unbound ? undefined : kind === Kind.BlankNode)],
  ['isliteral', (kind) => (kind === Kind.Unbound ? undefined : isLiteralKind(kind))],
  ['isnumeric', (kind) => (kind === Kind.Unbound ? undefined : isNumericKind(kind))],
  ['istriple', (kind) => (kind === Kind.Unbound ? undefined : kind === Kind.TripleTerm)],
]);

/** The truth of each comparison where the left is less, equal and greater. */
const COMPARISONS = new Map([
  ['=', [false, true, false]],
  ['!=', [true, false, true]],
  ['<', [true, false, false]],
  ['<=', [true, true, false]],
  ['>', [false, false, true]],
  ['>=', [false, true, true]],
]);

export function compileCondition(expression: Expression, evaluation: Evaluation): Columnwise {
  const quick =
    expression.type === 'call' && onIds(expression.name, expression.operands, evaluation);
  if (quick) return quick;
  const test = compileRows(
    expression,
    (value) => truthOf(value && effectiveBoolean(value)),
    evaluation,
  );
  const holds = expression.type === 'call' && COMPARISONS.get(expression.name)?.map(truthOf);
  const typed = holds && compareAsNumbers(expression, holds, test, evaluation);
  return typed || withTextSearch(expression, test, evaluation);
}

function onIds(
  name: string,
  operands: Expression[],
  evaluation: Evaluation,
): Columnwise | undefined {
  if (name === '!') {
    const test = compileCondition(operands[0], evaluation);
    return (batch) => mapIds(test(batch), (truth) => Truth.True - truth);
  }
  if (name === '&&' || name === '||') {
    // A long list of tests on one variable is better run once for each distinct id.
    const list: Expression = { type: 'call', name, operands };
    if (operands.length > 2 && (expressionVariables(list).size <= 1 || asMembership(list)))
      return undefined;
    return connect(
      operands.map((operand) => compileCondition(operand, evaluation)),
      name === '&&' ? Math.min : Math.max,
    );
  }
  if (operands.some(({ type }) => type === 'call')) return undefined;

  const [left, right] = operands.map((operand) => compileTerms(operand, evaluation));
  const kindTest = KIND_TESTS.get(name);
  if (kindTest)
    return (batch) =>
      mapIds(left(batch), (id) => truthOf(kindTest(evaluation.dictionary.kind(id))));
  // An IRI equals only itself.
  const withIri = operands.some((operand) => operand.type === 'term' && isIri(operand.term));
  if (name === 'sameterm' || (name === '=' && withIri)) return sameTerm(left, right, true);
  if (name === '!=' && withIri) return sameTerm(left, right, false);
  const holds = COMPARISONS.get(name)?.map(truthOf);
  if (!holds) return undefined;
  const compare = comparison(name, holds, left, right, evaluation);
  const variables = operands.flatMap((operand) =>
    operand.type === 'variable' ? operand.variable : [],
  );
  // Values recur, so each is compared with the literal once.
  const withLiteral = operands.some(
    (operand) => operand.type === 'term' && isLiteral(operand.term),
  );
  if (!withLiteral || variables.length !== 1) return compare;
  const slot = evaluation.slot(variables[0]);
  if (name === '=' || name === '!=') return oncePerId(compare, slot);
  return oncePerId((batch) => {
    evaluation.dictionary.fetchTexts(columnOf(batch, slot));
    return compare(batch);
  }, slot);
}

function connect(
  [first, ...rest]: Columnwise[],
  combine: (a: number, b: number) => number,
): Columnwise {
  return (batch) => {
    const truths = first(batch);
    for (const test of rest) {
      const others = test(batch);
      for (let row = 0; row < truths.length; row++) truths[row] = combine(truths[row], others[row]);
    }
    return truths;
  };
}

function sameTerm(left: Columnwise, right: Columnwise, wanted: boolean): Columnwise {
  const [ifSame, ifOther] = [truthOf(wanted), truthOf(!wanted)];
  return (batch) => {
    const [lefts, rights] = [left(batch), right(batch)];
    const truths = scratchIds(batch.size);
    for (let row = 0; row < truths.length; row++) {
      if (lefts[row] === 0 || rights[row] === 0) truths[row] = Truth.Error;
      else truths[row] = lefts[row] === rights[row] ? ifSame : ifOther;
    }
    return truths;
  };
}

function comparison(
  name: string,
  holds: number[],
  left: Columnwise,
  right: Columnwise,
  evaluation: Evaluation,
): Columnwise {
  const terms = new TermOrder(evaluation);
  const general = findFunction(name)!;
  const isEquality = name === '=' || name === '!=';
  const byValue = (a: number, b: number) => {
    const { values, functions } = evaluation;
    const value = general.apply([values.of(a)!, values.of(b)!], functions);
    return truthOf(value && effectiveBoolean(value));
  };
  return (batch) => {
    const [lefts, rights] = [left(batch), right(batch)];
    const truths = scratchIds(batch.size);
    for (let row = 0; row < truths.length; row++) {
      const a = lefts[row];
      const b = rights[row];
      if (a === 0 || b === 0) {
        truths[row] = Truth.Error;
        continue;
      }
      const order = isEquality ? terms.quickEquality(a, b) : terms.quickComparison(a, b);
      truths[row] = order === undefined ? byValue(a, b) : holds[order + 1];
    }
    return truths;
  };
}
