import { Kind } from '../../rdf/kind.js';
import type { RuleName } from './names.js';
import {
  chainRules,
  each,
  HAS_VALUE,
  intersectionRule,
  OWL_RL_RULES,
  SOME_VALUES,
} from './owl-rl.js';
import { RDFS_RULES } from './rdfs.js';
import { Mark, rule, testOf, type Rule, type RuleSet } from './rule.js';

const plain = (...rules: Rule[]): RuleSet => ({ rules, lists: [] });

function chainOfTwo(property: number, steps: number[]): Rule[] {
  if (steps.length !== 2) return [];
  const chains = chainRules('propertyChainAxiom', property, steps);
  const isIri = testOf(property, (id, dictionary) => dictionary.kind(id) === Kind.Iri);
  return chains.map((chain) => ({ ...chain, computations: [...chain.computations, isIri] }));
}

/** Each single rule must hold without the others, so none of them counts on a closed hierarchy. */
const RULE_SETS: Record<RuleName, RuleSet> = {
  subClassOf: plain(
    rule('subClassOf', '?x a ?c, ?c rdfs:subClassOf ?d => ?x a ?d', 0, [0, Mark.Shortcut]),
  ),
  subPropertyOf: plain(
    rule('subPropertyOf', '?x ?p ?y, ?p rdfs:subPropertyOf ?q, ?q is iri => ?x ?q ?y'),
  ),
  domain: plain(rule('domain', '?x ?p ?y, ?p rdfs:domain ?c => ?x a ?c')),
  range: plain(rule('range', '?x ?p ?y, ?p rdfs:range ?c => ?y a ?c')),
  propertyChainAxiom: {
    rules: [],
    lists: [{ predicate: 'owl:propertyChainAxiom', expand: chainOfTwo }],
  },
  intersectionOf: {
    rules: [],
    lists: [
      {
        predicate: 'owl:intersectionOf',
        expand: (both, types) => [
          intersectionRule(both, types),
          rule('cls-int2', `?x a #${both} => ${each(types, (type) => `?x a ${type}`)}`),
        ],
      },
    ],
  },
  someValuesFrom: plain(...SOME_VALUES),
  hasValue: plain(...HAS_VALUE),
  rdfs: RDFS_RULES,
  'owl-rl': OWL_RL_RULES,
};

export function ruleSetOf(names: readonly RuleName[], own: Rule[] = []): RuleSet {
  const sets = [...new Set(names)].map((name) => RULE_SETS[name]);
  return {
    rules: [...new Set(sets.flatMap(({ rules }) => rules)), ...own],
    lists: sets.flatMap(({ lists }) => lists),
  };
}
