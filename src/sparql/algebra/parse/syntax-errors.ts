/** Says in a few words what the parser missed, where Chevrotain would list every alternative. */
import type { ParserBuildArgs } from '@traqula/core';

type Provider = NonNullable<NonNullable<ParserBuildArgs['parserConfig']>['errorMessageProvider']>;
type Mismatch = Parameters<Provider['buildMismatchTokenMessage']>[0];

const TERMINALS: Record<string, string> = {
  IriRef: 'an IRI in angle brackets',
  PNameNs: 'a prefix ending in a colon',
  Integer: 'a whole number',
  Nil: '"()"',
};

/** What a rule begins with, by the start of its name. The first match counts. */
const EXPECTATIONS: [RegExp, string][] = [
  [/^query/, 'SELECT, CONSTRUCT, DESCRIBE or ASK'],
  [/^selectClause/, 'a variable, "(expression AS ?variable)" or "*"'],
  [/^describeQuery/, 'a variable, an IRI or "*"'],
  [/^constructQuery/, 'a template or WHERE'],
  [/^(verb|path|propertyList)/, 'a predicate'],
  [/^(exprTripleTerm|tripleTermData)Subject/, 'an IRI as the subject of a triple term'],
  [/^(exprTripleTerm|tripleTerm|reifiedTriple)(Data)?(Subject|Object)/, 'an RDF term'],
  [/^version/, 'a string such as "1.2"'],
  [/^varOrIri/, 'a variable or an IRI'],
  [/^(object|graphNode|graphTerm|varOrTerm|collection)/, 'a variable or an RDF term'],
  [/^(var|dataBlock)/, 'a variable'],
  [/^(iri|prefixedName)/, 'an IRI'],
  [/^string/, 'a string'],
  [/^(constraint|having)/, 'an expression in parentheses or a function call'],
  [/^(group|order)(Clause|Condition)/, 'a variable or an expression in parentheses'],
  [/^(argList|expressionList)/, '"("'],
  [/expression|^count/i, 'an expression'],
  [/^graphRefAll/, 'GRAPH, DEFAULT, NAMED or ALL'],
  [/^graphOrDefault/, 'DEFAULT or an IRI'],
  [/^modify/, 'DELETE or INSERT'],
];

function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40).toWellFormed()}…` : text);
}

function mismatch(expected: string | undefined, { image }: Mismatch['actual']): string {
  const found = image ? quote(image) : 'the end of the text';
  return expected ? `expected ${expected}, but found ${found}` : `did not expect ${found}`;
}

function nameOf({ name, LABEL = name }: Mismatch['expected']): string {
  return TERMINALS[name] ?? (/\w/.test(LABEL) ? LABEL.replaceAll('_', '') : quote(LABEL));
}

function noAlternative({ ruleName, actual }: { ruleName: string; actual: Mismatch['actual'][] }) {
  return mismatch(EXPECTATIONS.find(([rules]) => rules.test(ruleName))?.[1], actual[0]);
}

export const parsingErrors: Provider = {
  buildMismatchTokenMessage: ({ expected, actual }) => mismatch(nameOf(expected), actual),
  buildNotAllInputParsedMessage: ({ firstRedundant }) => mismatch(undefined, firstRedundant),
  buildNoViableAltMessage: noAlternative,
  buildEarlyExitMessage: noAlternative,
};

export function describeLexingError(text: string, offset: number): string {
  if (/["']/.test(text[offset])) return 'this string is not closed, or holds an unknown escape';
  // Keywords match inside words, so an unknown word may fail only halfway through.
  const before = /\w*$/.exec(text.slice(Math.max(0, offset - 40), offset))![0];
  const [after] = /^(\w+|.)/su.exec(text.slice(offset, offset + 80))!;
  return `did not expect ${quote(/^\w/.test(after) ? before + after : after)}`;
}
