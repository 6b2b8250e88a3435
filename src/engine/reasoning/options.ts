/** What callers say about reasoning, and what they are told. */
import type { Term } from '../../rdf/term.js';
import { REASONING, REGIMES, type Reasoning, type Regime } from '../../reasoning/rules/names.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { SnapshotData } from '../../store/snapshot.js';

export interface ReasoningOptions {
  /** Also sees what follows by these rules, and by the dataset's own. By default as the dataset says, or else the database. */
  reasoning?: Reasoning;
}

/** A dataset's stored reasoning. */
export interface DatasetReasoning {
  regime?: Regime;
  /** SPARQL CONSTRUCT queries. */
  rules?: string[];
}

export interface WhyOptions extends ReasoningOptions {
  /** A graph's IRI, `default` or `union`. By default, what queries have as their default graph. */
  graph?: string;
  /** The IRI of a cell, whose knowledge is looked at instead. */
  cell?: string;
  signal?: AbortSignal;
  /** In seconds. None by default. */
  timeout?: number;
}

export interface DerivationStep {
  /** Subject, predicate and object, as in N-Triples. */
  triple: [string, string, string];
  /** Absent where the triple is asserted. */
  rule?: string;
  /** The places in `steps` of what the rule concluded it from. */
  premises?: number[];
  /** Where it is asserted: a graph's IRI or `default`, and the cell whose module that is. */
  sources?: { graph: string; cell?: string }[];
}

export interface Derivation {
  holds: boolean;
  /** The first is the triple that was asked about. */
  steps: DerivationStep[];
}

export interface Contradictions {
  /** `premises` are places in `steps`. */
  contradictions: { rule: string; premises: number[] }[];
  /** Whether the limit left some out. */
  hasMore: boolean;
  steps: DerivationStep[];
}

/** Which graphs a closure is of. */
export interface Scope {
  /** The graphs whose merge is the default graph, unless that is the stored one. `default` names the stored one. */
  merged?: Term[] | 'union';
  /** Whether each graph is closed with the global knowledge too. Always so without `merged`. */
  hasGraphs: boolean;
}

export const EACH_GRAPH: Scope = { hasGraphs: true };

export type ClosureRequest = DatasetReasoning & Scope;

export function checkedReasoning(name: string | undefined): Reasoning | undefined {
  if (name === undefined || REASONING.includes(name as Reasoning)) return name as Reasoning;
  const known = REASONING.join(', ');
  throw new QuadcubeError(
    'invalid',
    `reasoning must be one of ${known}, not ${JSON.stringify(name)}.`,
  );
}

export function checkedRegime(name: string | undefined): Regime | undefined {
  if (name === undefined || REGIMES.includes(name as Regime)) return name as Regime;
  const known = REGIMES.join(' or ');
  throw new QuadcubeError('invalid', `The regime must be ${known}, not ${JSON.stringify(name)}.`);
}

/** The rules that a read goes by, if any: the request's regime comes first, then the dataset's, then the database's. */
export function rulesInForce(
  asked: Reasoning | undefined,
  settings: SnapshotData['settings'],
  byDefault: Regime | undefined,
): DatasetReasoning | undefined {
  const stored = settings?.reasoning;
  if (!stored && (asked ?? byDefault) === undefined) return undefined;
  const regime = checkedReasoning(asked) ?? checkedRegime(stored?.regime) ?? byDefault;
  const rules = stored?.rules ?? [];
  return regime === 'none' || (!regime && rules.length === 0) ? undefined : { regime, rules };
}
