/**
 * The rules of `infer`: https://www.w3.org/TR/rdf11-mt/#rdfs-entailment. An axiom is a fact like any
 * other, so it may be stated in any cell or be inferred itself. Each round joins fresh facts with
 * all axioms, and old facts with fresh axioms.
 */
import { Kind } from '../../rdf/kind.js';
import { rdf, rdfs } from '../../rdf/vocabulary.js';
import type { FactTable } from '../rows/fact-table.js';
import { forEachFact, type Closure } from './closure.js';
import { propertyChains } from './property-chains.js';
import type { Relation } from './relation.js';

/** Gives the function that runs the rule for one round. */
type Rule = (closure: Closure) => () => void;

const RULES = {
  subClassOf,
  subPropertyOf: propertyRule(
    rdfs.subPropertyOf,
    (closure) => (subject, object, wider, context) => {
      if (closure.dictionary.kind(wider) !== Kind.Iri) return;
      closure.conclude(closure.relation(wider), subject, object, context);
    },
  ),
  domain: propertyRule(rdfs.domain, (closure) => {
    const types = closure.named(rdf.type);
    return (subject, _, type, context) => closure.conclude(types, subject, type, context);
  }),
  range: propertyRule(rdfs.range, (closure) => {
    const types = closure.named(rdf.type);
    return (_, object, type, context) => {
      if (closure.dictionary.kind(object) <= Kind.Iri)
        closure.conclude(types, object, type, context);
    };
  }),
  propertyChainAxiom: propertyChains,
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export function applyRules(closure: Closure, names: RuleName[]): void {
  const rules = [...new Set(names)].map((name) => RULES[name](closure));
  do for (const runRound of rules) runRound();
  while (closure.nextRound());
}

function subClassOf(closure: Closure): () => void {
  const axioms = closure.named(rdfs.subClassOf);
  const join = (types: Relation, facts: FactTable[], tables: FactTable[]) => {
    if (tables.length === 0) return;
    let individual = 0;
    const seek = closure.seeker(tables, (wider, context) =>
      closure.conclude(types, individual, wider, context),
    );
    forEachFact(facts, (subject, type, context) => {
      individual = subject;
      seek(type, context);
    });
  };
  return () => {
    if (axioms.all.length === 0) return;
    const types = closure.named(rdf.type);
    join(types, types.fresh, axioms.links.all);
    join(types, types.old, axioms.links.fresh);
  };
}

/** Draws the conclusion from a triple and the object of an axiom about its predicate. */
type Conclude = (subject: number, object: number, stated: number, context: number) => void;

function propertyRule(predicate: string, concluding: (closure: Closure) => Conclude): Rule {
  return (closure) => {
    const axioms = closure.named(predicate);
    const join = (property: number, facts: FactTable[], tables: FactTable[]) => {
      if (facts.length === 0) return;
      const conclude = concluding(closure);
      let [subject, object] = [0, 0];
      const seek = closure.seeker(tables, (stated, context) =>
        conclude(subject, object, stated, context),
      );
      forEachFact(facts, (key, value, context) => {
        subject = key;
        object = value;
        seek(property, context);
      });
    };
    return () => {
      for (const property of closure.changed) {
        if (!axioms.all.some((table) => table.hasKey(property))) continue;
        join(property, closure.relation(property).fresh, axioms.all);
      }
      for (const property of new Set(axioms.fresh.at(0)?.keys)) {
        join(property, closure.relation(property).old, axioms.fresh);
      }
    };
  };
}
