/** Why a fact holds. No derivation is stored: one is found by running the rules backward. */
import { checkBudget } from '../../runtime/budget.js';
import { CONTRADICTIONS } from '../rules/contradictions.js';
import { Mark } from '../rules/rule.js';
import { BoundRule } from './bound-rule.js';
import type { Closure } from './closure.js';
import { searchAll } from './join.js';
import { ListAxioms } from './list-axioms.js';
import type { Derivation } from './program.js';
import { quadOf, type Fact, type Quad } from './relation.js';

/** Without a rule, it is asserted. `premises` are places in the list of steps. */
export interface Step {
  quad: Quad;
  rule?: string;
  premises: number[];
}

/** The facts in their order, then all that they rest on, each once. `places` has where each of them is. */
export function explain({ program }: Closure, facts: Fact[]): { steps: Step[]; places: number[] } {
  const numbers = new Map<string, number>();
  const queue: Fact[] = [];
  const placeOf = (fact: Fact) => {
    const key = quadOf(fact).join();
    if (!numbers.has(key)) numbers.set(key, queue.push(fact) - 1);
    return numbers.get(key)!;
  };
  const places = facts.map(placeOf);
  const steps: Step[] = [];
  for (const fact of queue) {
    checkBudget();
    const { relation, row } = fact;
    const quad = quadOf(fact);
    if (relation.marks[row] & Mark.Asserted) steps.push({ quad, premises: [] });
    else {
      const { rule, premises } = program.derive(quad, relation.roundOf(row))!;
      steps.push({ quad, rule, premises: premises.map(placeOf) });
    }
  }
  return { steps, places };
}

/** The first `limit` of those whose premises meet in a context that `counts`, and whether there are more. */
export function findContradictions(
  { facts }: Closure,
  limit: number,
  counts: (context: number) => boolean,
): { found: Derivation[]; hasMore: boolean } {
  const found = new Map<string, Derivation>();
  facts.found = ({ name, premises }, context) => {
    if (!counts(context)) return;
    const quads = premises.map((fact) => quadOf(fact).join());
    found.set(`${name} ${quads.sort().join(' ')}`, { rule: name, premises });
    facts.isHalted = found.size > limit;
  };
  try {
    const rules = CONTRADICTIONS.rules.map((rule) => new BoundRule(rule, facts));
    for (const rule of [...rules, ...new ListAxioms(facts, CONTRADICTIONS.lists).refresh()])
      if (!facts.isHalted) searchAll(facts, rule);
  } finally {
    facts.isHalted = false;
  }
  return { found: [...found.values()].slice(0, limit), hasMore: found.size > limit };
}
