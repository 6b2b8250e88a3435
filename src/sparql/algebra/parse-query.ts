/** SPARQL text to our algebra: https://www.w3.org/TR/sparql11-query/#sparqlQuery */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Query as SparqljsQuery } from 'sparqljs';
import { variablesAmong, type Operand, type Query } from './algebra.js';
import { checkDepth } from './parse/depth.js';
import { queryTree, readSource } from './parse/parser.js';
import { Prologue, type ParseOptions } from './prologue.js';
import { asWritten, namesInScope, Translation, type Scope } from './translate/scope.js';
import { sparqljsText } from './parse/sparqljs-text.js';
import { translateGroup, translateOperand } from './translate/translate-pattern.js';
import { translateSelect } from './translate/translate-select.js';
import { translateTemplate } from './translate/triples.js';

export type { ParseOptions, SparqljsQuery };

const NAME = 'the query';

function namesAmong(operands: Operand[]): Set<string> {
  return new Set(variablesAmong(operands).map((variable) => variable.slice(1)));
}

function describedResources(tree: Tree.QueryDescribe, scope: Scope): Operand[] {
  const resources = tree.variables.flatMap((item) =>
    item.type === 'wildcard'
      ? [...namesInScope([tree.where ?? [], tree.values ?? []].flat())].map(asWritten)
      : translateOperand(item, scope),
  );
  return [...new Set(resources)];
}

function translateQuery(tree: Tree.Query, translation: Translation): Query {
  const { prologue } = translation;
  prologue.declare(tree.context);
  const scope = { translation, variable: asWritten };
  const dataset = prologue.dataset(tree.datasets);
  const projecting = (names: Set<string>) => ({
    pattern: translateSelect(tree, names, scope),
    prefixes: Object.fromEntries(prologue.prefixes),
    ...(dataset && { dataset }),
  });
  switch (tree.subType) {
    case 'select':
      return { form: 'select', ...projecting(namesInScope([tree])) };
    case 'ask':
      return { form: 'ask', ...projecting(new Set()) };
    case 'construct': {
      const template = translateTemplate(tree.template, prologue);
      const operands = template.flatMap((t) => [t.subject, t.predicate, t.object]);
      return { form: 'construct', template, ...projecting(namesAmong(operands)) };
    }
    case 'describe': {
      const resources = describedResources(tree, scope);
      return { form: 'describe', resources, ...projecting(namesAmong(resources)) };
    }
  }
}

export function parseQuery(query: string | SparqljsQuery, options: ParseOptions = {}): Query {
  if (typeof query !== 'string') {
    return { ...parseQuery(sparqljsText(query), options), prefixes: { ...query.prefixes } };
  }
  const parsed = readSource(query, NAME, (text) => {
    const prologue = new Prologue(options);
    const translation = new Translation(text, prologue, translateGroup);
    return { ...translateQuery(queryTree(text), translation), ...prologue.takeWarnings() };
  });
  checkDepth(parsed.pattern, NAME);
  return parsed;
}
