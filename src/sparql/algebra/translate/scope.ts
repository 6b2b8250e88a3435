/** Which variable a name in the text stands for. */
import type * as Tree from '@traqula/rules-sparql-1-1';
import type { Term as TermNode } from '@traqula/rules-sparql-1-2';
import type { Pattern, Variable } from '../algebra.js';
import { reject } from '../parse/parser.js';
import type { Prologue } from '../prologue.js';
import { atomNodes, forEachTriple } from './triples.js';

export type Naming = (name: string) => Variable;

/** What the translation of one query, or of one update operation, shares. */
export class Translation {
  private hiddenCount = 0;
  private readonly blankNodes = new Map<string, { variable: Variable; owner: object }>();

  constructor(
    readonly text: string,
    readonly prologue: Prologue,
    /** Translates a group. Expressions and subqueries hold groups, and groups hold them. */
    readonly group: (elements: Tree.Pattern[], scope: Scope) => Pattern,
  ) {}

  hidden(hint: string): Variable {
    return `?${hint}#${++this.hiddenCount}`;
  }

  /** `owner` identifies the basic graph pattern that the node stands in. */
  blankNode(node: Tree.TermBlank, owner: object): Variable {
    let known = this.blankNodes.get(node.label);
    if (!known) {
      known = { variable: this.hidden(writtenLabel(node) ?? 'blank'), owner };
      this.blankNodes.set(node.label, known);
    }
    if (known.owner !== owner) {
      reject(`the blank node _:${writtenLabel(node)} is used in two basic graph patterns`, node);
    }
    return known.variable;
  }

  /** Names that are `shared` keep their meaning in `outer`. Every other gets a new variable. */
  apart(outer: Naming, shared: (name: string) => boolean): Naming {
    const own = new Map<string, Variable>();
    return (name) => {
      if (shared(name)) return outer(name);
      if (!own.has(name)) own.set(name, this.hidden(name));
      return own.get(name)!;
    };
  }
}

export interface Scope {
  translation: Translation;
  variable: Naming;
}

export const asWritten: Naming = (name) => `?${name}`;

/** The parser puts `e_` before the labels it reads, and `g_` before those it makes up. */
export function writtenLabel({ label }: Tree.TermBlank): string | undefined {
  return label.startsWith('e_') ? label.slice(2) : undefined;
}

/** https://www.w3.org/TR/sparql11-query/#variableScope, in order of first appearance. */
export function addNamesInScope(pattern: Tree.Pattern, names: Set<string>): void {
  const add = (node: TermNode | Tree.Path) => {
    if (node.subType === 'variable') names.add(node.value);
    else if (node.subType === 'triple') atomNodes(node).forEach(add);
  };
  switch (pattern.subType) {
    case 'filter':
    case 'minus':
      return;
    case 'bgp':
      return forEachTriple(pattern.triples, (...nodes) => nodes.forEach(add));
    case 'bind':
      return add(pattern.variable);
    case 'values':
      return pattern.variables.forEach(add);
    case 'select':
      for (const item of pattern.variables) {
        if (item.type !== 'wildcard') add(item.type === 'term' ? item : item.variable);
        else
          for (const part of [pattern.where, pattern.values])
            if (part) addNamesInScope(part, names);
      }
      return;
    default:
      if (pattern.subType === 'graph') add(pattern.name);
      for (const element of pattern.patterns) addNamesInScope(element, names);
  }
}

export function namesInScope(patterns: Tree.Pattern[]): Set<string> {
  const names = new Set<string>();
  for (const pattern of patterns) addNamesInScope(pattern, names);
  return names;
}
