/**
 * https://www.w3.org/TR/owl2-profiles/#Reasoning_in_OWL_2_RL_and_RDF_Graphs_using_Rules
 *
 * Six rules are left to others that conclude the same: `prp-eqp1` and `prp-eqp2` to `scm-eqp1`,
 * `cax-eqc1` and `cax-eqc2` to `scm-eqc1`, `cls-int2` to `scm-int`, and `cls-uni` to `scm-uni`.
 */
import { hierarchyRules } from './rdfs.js';
import { cycleAt, Mark, REPLACED, roundTrip, rule, transitive } from './rule.js';
import type { ListRule, Rule, RuleSet } from './rule.js';

const [SUBCLASS, SUBPROPERTY] = ['rdfs:subClassOf', 'rdfs:subPropertyOf'];

/** An equality is closed, so a fact that replacement made needs no second one in that place. */
const EQUALITY = [
  rule('eq-sym', '?x owl:sameAs ?y => ?y owl:sameAs ?x', 0, [Mark.Shortcut]),
  ...transitive('eq-trans', 'owl:sameAs'),
  rule(
    'eq-rep-s',
    '?s ?p ?o, ?s owl:sameAs ?t, ?s != ?t, ?p != owl:sameAs => ?t ?p ?o',
    Mark.SubjectReplaced,
    [REPLACED],
  ),
  rule('eq-rep-p', '?s ?p ?o, ?p owl:sameAs ?q, ?p != ?q => ?s ?q ?o'),
  rule(
    'eq-rep-o',
    '?s ?p ?o, ?o owl:sameAs ?t, ?o != ?t, ?p != owl:sameAs => ?s ?p ?t',
    Mark.ObjectReplaced,
    [Mark.ObjectReplaced],
  ),
  roundTrip('eq-rep-s', '?s ?p ?o', `${cycleAt('?s', 'owl:sameAs')}, ?p != owl:sameAs`, REPLACED),
  roundTrip('eq-rep-o', '?s ?p ?o', `${cycleAt('?o', 'owl:sameAs')}, ?p != owl:sameAs`, REPLACED),
];

const PROPERTIES = [
  rule(
    'prp-fp',
    '?x ?p ?y, ?x ?p ?z, ?p a owl:FunctionalProperty, ?y != ?z => ?y owl:sameAs ?z',
    0,
    [REPLACED],
  ),
  rule(
    'prp-ifp',
    '?x ?p ?z, ?y ?p ?z, ?p a owl:InverseFunctionalProperty, ?x != ?y => ?x owl:sameAs ?y',
    0,
    [REPLACED],
  ),
  rule('prp-symp', '?x ?p ?y, ?p a owl:SymmetricProperty => ?y ?p ?x'),
  ...transitive('prp-trp', '?p', '?p a owl:TransitiveProperty'),
  rule('prp-inv1', '?x ?p ?y, ?p owl:inverseOf ?q => ?y ?q ?x'),
  rule('prp-inv2', '?x ?q ?y, ?p owl:inverseOf ?q => ?y ?p ?x'),
];

export const SOME_VALUES = [
  rule('cls-svf1', '?u ?p ?v, ?v a ?c, ?r owl:someValuesFrom ?c, ?r owl:onProperty ?p => ?u a ?r'),
  rule('cls-svf2', '?u ?p ?v, ?r owl:onProperty ?p, ?r owl:someValuesFrom owl:Thing => ?u a ?r'),
];

export const HAS_VALUE = [
  rule('cls-hv1', '?u a ?r, ?r owl:hasValue ?v, ?r owl:onProperty ?p => ?u ?p ?v'),
  rule('cls-hv2', '?u ?p ?v, ?r owl:hasValue ?v, ?r owl:onProperty ?p => ?u a ?r'),
];

const TWO_VALUES = '?u a ?r, ?u ?p ?y, ?u ?p ?z, ?y != ?z, ?n is 1';
const QUALIFIED = `?r owl:maxQualifiedCardinality ?n, ?r owl:onProperty ?p, ${TWO_VALUES}`;

const CLASSES = [
  ...SOME_VALUES,
  ...HAS_VALUE,
  rule('cls-avf', '?u a ?r, ?r owl:allValuesFrom ?c, ?r owl:onProperty ?p, ?u ?p ?v => ?v a ?c'),
  rule(
    'cls-maxc2',
    `?r owl:maxCardinality ?n, ?r owl:onProperty ?p, ${TWO_VALUES} => ?y owl:sameAs ?z`,
  ),
  rule('cls-maxqc3', `${QUALIFIED}, ?r owl:onClass ?c, ?y a ?c, ?z a ?c => ?y owl:sameAs ?z`),
  rule('cls-maxqc4', `${QUALIFIED}, ?r owl:onClass owl:Thing => ?y owl:sameAs ?z`),
];

const equivalence = (name: string, same: string, below: string) => [
  rule(`${name}1`, `?x ${same} ?y => ?x ${below} ?y, ?y ${below} ?x`),
  rule(`${name}2`, `?x ${below} ?y, ?y ${below} ?x => ?x ${same} ?y`),
];

/** Like the rules that stand in for these conclusions, they take no step from a term to itself. */
const inherited = (name: string, link: string) => [
  rule(`${name}1`, `?p ${link} ?c, ?c ${SUBCLASS} ?d, ?c != ?d => ?p ${link} ?d`, Mark.ByClass),
  rule(`${name}2`, `?q ${link} ?c, ?p ${SUBPROPERTY} ?q, ?p != ?q => ?p ${link} ?c`, Mark.ByClass),
];

const onOneProperty = (kind: string) =>
  `?r ${kind} ?c, ?s ${kind} ?d, ?c ${SUBCLASS} ?d, ?r owl:onProperty ?p, ?s owl:onProperty ?p`;
const withOneValue = (kind: string) =>
  `?r ${kind} ?v, ?s ${kind} ?v, ?r owl:onProperty ?p, ?s owl:onProperty ?q, ?p ${SUBPROPERTY} ?q`;
const OWN_PROPERTY = `?p ${SUBPROPERTY} ?p, ?p owl:equivalentProperty ?p`;

const SCHEMA = [
  rule(
    'scm-cls',
    `?c a owl:Class => ?c ${SUBCLASS} ?c, ?c owl:equivalentClass ?c,
      ?c ${SUBCLASS} owl:Thing, owl:Nothing ${SUBCLASS} ?c`,
  ),
  rule('scm-op', `?p a owl:ObjectProperty => ${OWN_PROPERTY}`),
  rule('scm-dp', `?p a owl:DatatypeProperty => ${OWN_PROPERTY}`),
  ...equivalence('scm-eqc', 'owl:equivalentClass', SUBCLASS),
  ...equivalence('scm-eqp', 'owl:equivalentProperty', SUBPROPERTY),
  ...inherited('scm-dom', 'rdfs:domain'),
  ...inherited('scm-rng', 'rdfs:range'),
  rule('scm-hv', `${withOneValue('owl:hasValue')} => ?r ${SUBCLASS} ?s`),
  rule('scm-svf1', `${onOneProperty('owl:someValuesFrom')} => ?r ${SUBCLASS} ?s`),
  rule('scm-svf2', `${withOneValue('owl:someValuesFrom')} => ?r ${SUBCLASS} ?s`),
  rule('scm-avf1', `${onOneProperty('owl:allValuesFrom')} => ?r ${SUBCLASS} ?s`),
  rule('scm-avf2', `${withOneValue('owl:allValuesFrom')} => ?s ${SUBCLASS} ?r`),
];

export const each = (members: number[], write: (member: string, place: number) => string): string =>
  members.map((member, place) => write(`#${member}`, place)).join(',');

export function chainRules(name: string, property: number, members: number[]): Rule[] {
  if (members.length === 2 && members.every((member) => member === property))
    return transitive(name, `#${property}`);
  const steps = each(members, (step, i) => `?x${i} ${step} ?x${i + 1}`);
  return [rule(name, `${steps} => ?x0 #${property} ?x${members.length}`)];
}

export const intersectionRule = (both: number, members: number[]): Rule =>
  rule('cls-int1', `${each(members, (type) => `?x a ${type}`)} => ?x a #${both}`);

const LISTS: ListRule[] = [
  { predicate: 'owl:propertyChainAxiom', expand: (p, steps) => chainRules('prp-spo2', p, steps) },
  {
    predicate: 'owl:hasKey',
    expand(type, keys) {
      const agree = each(keys, (key, i) => `?x ${key} ?k${i}, ?y ${key} ?k${i}`);
      return [
        rule('prp-key', `?x a #${type}, ?y a #${type}, ${agree}, ?x != ?y => ?x owl:sameAs ?y`),
      ];
    },
  },
  {
    predicate: 'owl:intersectionOf',
    expand: (both, types) => [
      intersectionRule(both, types),
      rule('scm-int', `=> ${each(types, (type) => `#${both} ${SUBCLASS} ${type}`)}`),
    ],
  },
  {
    predicate: 'owl:unionOf',
    expand: (any, types) => [
      rule('scm-uni', `=> ${each(types, (type) => `${type} ${SUBCLASS} #${any}`)}`),
    ],
  },
  {
    predicate: 'owl:oneOf',
    expand: (type, members) => [
      rule('cls-oo', `=> ${each(members, (one) => `${one} a #${type}`)}`),
    ],
  },
];

export const OWL_RL_RULES: RuleSet = {
  rules: [
    ...hierarchyRules(['prp-dom', 'prp-rng', 'scm-spo', 'prp-spo1', 'cax-sco', 'scm-sco']),
    ...EQUALITY,
    ...PROPERTIES,
    ...CLASSES,
    ...SCHEMA,
  ],
  lists: LISTS,
};
