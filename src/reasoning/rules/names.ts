/** What users call the built-in rules. */

export const REGIMES = ['rdfs', 'owl-rl'] as const;
export type Regime = (typeof REGIMES)[number];

/** What a request may ask for. `none` switches off the dataset's own rules too. */
export const REASONING = [...REGIMES, 'none'] as const;
export type Reasoning = (typeof REASONING)[number];

/** What `infer` applies unless it is told otherwise. */
export const DEFAULT_RULES = [
  'subClassOf',
  'subPropertyOf',
  'domain',
  'range',
  'propertyChainAxiom',
] as const;

export type DefaultRule = (typeof DEFAULT_RULES)[number];

export const RULE_NAMES = [
  ...DEFAULT_RULES,
  'intersectionOf',
  'someValuesFrom',
  'hasValue',
  ...REGIMES,
] as const;
export type RuleName = (typeof RULE_NAMES)[number];
