/** https://www.w3.org/TR/sparql11-query/#convertGraphPattern */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Term as TermNode } from '@traqula/rules-sparql-1-2';
import { checkBudget } from '../../../runtime/budget.js';
import type { Expression, Operand, Pattern, Service, Triple } from '../algebra.js';
import { connect, filter, join, union } from '../build.js';
import { isLateral } from '../parse/extensions.js';
import { endOf, reject, startOf } from '../parse/parser.js';
import { checkLateral } from './check-lateral.js';
import { addNamesInScope, namesInScope, type Scope } from './scope.js';
import { translateExpression } from './translate-expression.js';
import { lowerPath, translatePath } from './translate-path.js';
import { translateSubquery } from './translate-select.js';
import { translateValues } from './translate-values.js';
import { forEachTriple, translateTerm } from './triples.js';

export function translateOperand(node: Exclude<Tree.Term, Tree.TermBlank>, scope: Scope): Operand {
  return node.subType === 'variable'
    ? scope.variable(node.value)
    : scope.translation.prologue.term(node);
}

/** Blocks with the same `owner` form one basic graph pattern, and may share blank nodes. */
function translateTriples(block: Tree.PatternBgp, owner: object, scope: Scope): Pattern {
  const { translation } = scope;
  const atom = (node: Tree.Term) =>
    node.subType === 'blankNode'
      ? translation.blankNode(node, owner)
      : translateOperand(node, scope);
  const triples: Triple[] = [];
  const parts: Pattern[] = [{ type: 'bgp', triples }];
  const operand = (node: TermNode): Operand => {
    const translated = translateTerm(node, atom);
    if (translated) return translated;
    parts.push({ type: 'values', variables: [], rows: [] });
    return translation.hidden('impossible');
  };
  forEachTriple(block.triples, (from, verb, to) => {
    const subject = operand(from);
    if (verb.type === 'term') {
      triples.push({ subject, predicate: operand(verb), object: operand(to) });
    } else {
      const path = translatePath(verb, translation.prologue);
      parts.push(lowerPath(subject, path, operand(to), translation));
    }
  });
  return join(parts);
}

function translateService(node: Tree.PatternService, scope: Scope): Service {
  const { prologue, text } = scope.translation;
  // The group is translated only for its errors, which are better reported by us than by the remote server.
  translateGroup(node.patterns, scope);
  const group = prologue.standaloneGroup(text.slice(startOf(node), endOf(node)));
  const { base } = prologue;
  return {
    type: 'service',
    endpoint: translateOperand(node.name, scope),
    silent: node.silent,
    text: group,
    ...(base !== undefined && /(?<!is)[iu]ri ?\(/i.test(group) && { base }),
    variables: [...namesInScope(node.patterns)].map((remote) => ({
      variable: scope.variable(remote),
      remote,
    })),
  };
}

/** The elements that are simply joined to what stands before them. */
function translateJoined(
  node: Exclude<Tree.Pattern, { subType: 'filter' | 'bgp' | 'optional' | 'minus' | 'bind' }>,
  scope: Scope,
): Pattern {
  switch (node.subType) {
    case 'group':
      return translateGroup(node.patterns, scope);
    case 'union':
      return union(node.patterns.map((branch) => translateGroup(branch.patterns, scope)));
    case 'graph': {
      const name = translateOperand(node.name, scope);
      return { type: 'graph', name, input: translateGroup(node.patterns, scope) };
    }
    case 'values':
      return translateValues(node, scope);
    case 'service':
      return translateService(node, scope);
    case 'select':
      return translateSubquery(node, scope);
  }
}

/** A group's own filters are kept apart: in an OPTIONAL they, and no others, see the left side. */
function translateElements(elements: Tree.Pattern[], scope: Scope) {
  const conditions: Expression[] = [];
  let joined: Pattern[] = [];
  let owner = {};
  for (const node of elements) {
    checkBudget();
    if (node.subType === 'filter') {
      conditions.push(translateExpression(node.expression, scope));
      continue;
    }
    if (node.subType === 'bgp') {
      joined.push(translateTriples(node, owner, scope));
      continue;
    }
    owner = {};
    if (node.subType === 'optional') {
      const { pattern: right, conditions: own } = translateElements(node.patterns, scope);
      const condition = own.length > 0 && { condition: connect('&&', own) };
      joined = [{ type: 'left-join', left: join(joined), right, ...condition }];
    } else if (isLateral(node)) {
      checkLateral(node, namesInScope(elements.slice(0, elements.indexOf(node))), scope);
      joined = [
        { type: 'lateral', left: join(joined), right: translateGroup(node.patterns, scope) },
      ];
    } else if (node.subType === 'minus') {
      joined = [{ type: 'minus', left: join(joined), right: translateGroup(node.patterns, scope) }];
    } else if (node.subType === 'bind') {
      const expression = translateExpression(node.expression, scope);
      const variable = scope.variable(node.variable.value);
      joined = [{ type: 'extend', input: join(joined), variable, expression }];
    } else {
      joined.push(translateJoined(node, scope));
    }
  }
  if (elements.some((node) => node.subType === 'bind')) checkBinds(elements);
  return { pattern: join(joined), conditions };
}

function checkBinds(elements: Tree.Pattern[]): void {
  const names = new Set<string>();
  for (const node of elements) {
    if (node.subType === 'bind' && names.has(node.variable.value)) {
      reject(
        `BIND cannot assign ?${node.variable.value}, which is already in scope`,
        node.variable,
      );
    }
    addNamesInScope(node, names);
  }
}

export function translateGroup(elements: Tree.Pattern[], scope: Scope): Pattern {
  const { pattern, conditions } = translateElements(elements, scope);
  return filter(pattern, conditions);
}
