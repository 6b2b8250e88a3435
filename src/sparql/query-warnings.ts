/** What can be told of a query without its data, for every back end. */
import { Kind } from '../rdf/kind.js';
import { valueOf } from '../rdf/value.js';
import { GEOF } from '../rdf/vocabulary.js';
import { mergeWarnings, type Warning } from '../rdf/warnings.js';
import type { Expression, Pattern, Query } from './algebra/algebra.js';
import { textWarnings } from './algebra/text-predicates.js';
import { childrenOf } from './algebra/variables.js';
import { geoSparql } from './functions/geosparql.js';
import { regexProblem } from './functions/regex/matching.js';

type Call = Extract<Expression, { type: 'call' }>;

/** The parser's warnings, and those that depend on constants, which a template may have replaced. */
export function queryWarnings({ pattern, warnings = [] }: Query): Warning[] {
  const found = [...warnings];
  // IN repeats its operand for each member.
  const nodes = new Set<Pattern | Expression>([pattern]);
  for (const node of nodes) {
    if (node.type === 'call' && (node.name === 'regex' || node.name === 'replace'))
      found.push(...invalidRegex(node));
    if (node.type === 'bgp' || node.type === 'path') found.push(...textWarnings(node));
    if (node.type === 'call' && node.name.startsWith(GEOF))
      found.push(...geoSparql.get().invalidGeoOperands(node.name, node.operands));
    for (const child of childrenOf(node)) nodes.add(child);
  }
  return found.length > 1 ? mergeWarnings(found) : found;
}

function invalidRegex({ name, operands }: Call): Warning[] {
  const [, pattern, ...rest] = operands;
  if (pattern.type !== 'term') return [];
  const constants = [pattern, ...rest].map((one) =>
    one.type === 'term' ? valueOf(one.term) : undefined,
  );
  const texts = constants.map((value) => (value?.kind === Kind.String ? value.text : undefined));
  const flagsAt = name === 'replace' ? 2 : 1;
  const flags = texts.length > flagsAt ? texts[flagsAt] : '';
  const problem = constants.some((value) => value && value.kind !== Kind.String)
    ? 'only its first argument may be more than a plain string'
    : flags !== undefined &&
      regexProblem(texts[0]!, flags, name === 'replace' ? (texts[1] ?? '') : undefined);
  if (!problem) return [];
  const message = `${name.toUpperCase()} has no value for any row: ${problem}.`;
  return [{ code: 'invalid-regex', message, count: 1, example: pattern.term }];
}
