import { isLiteralKind, isNumericKind, Kind } from '../../../rdf/kind.js';
import type { Expression, Variable } from '../../algebra/algebra.js';

export type KindTest = (kind: number) => boolean;

const KIND_TESTS = new Map<string, KindTest>([
  ['isiri', (kind) => kind === Kind.Iri],
  ['isblank', (kind) => kind === Kind.BlankNode],
  ['isliteral', isLiteralKind],
  ['isnumeric', isNumericKind],
]);

/** The condition as a test of the variable's kind, if nothing else decides it. */
export function asKindTest(condition: Expression, variable: Variable): KindTest | undefined {
  if (condition.type !== 'call') return undefined;
  const { name, operands } = condition;
  if (!['!', '&&', '||'].includes(name)) {
    const isOfVariable = operands[0]?.type === 'variable' && operands[0].variable === variable;
    return isOfVariable ? KIND_TESTS.get(name) : undefined;
  }
  const tests = operands.map((operand) => asKindTest(operand, variable));
  if (!tests.every((test) => test !== undefined)) return undefined;
  if (name === '!') return (kind) => !tests[0](kind);
  return (kind) => tests[name === '&&' ? 'every' : 'some']((test) => test(kind));
}
