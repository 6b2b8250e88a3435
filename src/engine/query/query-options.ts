/** The options of a query, and the request that a worker is given for them. */
import type { RdfFormat, ResultFormat } from '../../formats/formats.js';
import type { Term } from '../../rdf/term.js';
import type { DatasetClause } from '../../sparql/algebra/algebra.js';
import type { SparqljsQuery } from '../../sparql/algebra/parse-query.js';
import type { Planner } from '../../sparql/planner/planners.js';
import { graphTerm } from '../graph-term.js';
import type { Settings } from '../settings.js';
import type { ReasoningOptions } from '../reasoning/options.js';

/** SPARQL text, or a syntax tree made by `sparqljs`. */
export type QueryInput = string | SparqljsQuery;

export interface QueryOptions extends ReasoningOptions {
  signal?: AbortSignal;
  /** In seconds, for all of the work, the reading of results included. None by default. */
  timeout?: number;
  base?: string;
  /** Prefixes that the query may use without declaring them. */
  prefixes?: Record<string, string>;
  /** With `namedGraphs`, takes the place of the query's FROM and FROM NAMED. */
  defaultGraphs?: string[];
  namedGraphs?: string[];
  unionDefaultGraph?: boolean;
  /** The IRI of a cell, whose knowledge is then the default graph. */
  cell?: string;
  /** Keeps strictly to the order of degrees of freedom, or to that in which triple patterns are written. */
  planner?: Planner;
  /** Refuses a query that would warn. */
  strict?: boolean;
}

export interface SerializeOptions {
  /** For SELECT and ASK. JSON by default. */
  resultFormat?: ResultFormat;
  /** For CONSTRUCT and DESCRIBE. Turtle by default. */
  rdfFormat?: RdfFormat;
}

/** A query as a worker is given it. */
export interface QueryRequest {
  query: QueryInput;
  base?: string;
  prefixes?: Record<string, string>;
  dataset?: DatasetClause;
  unionDefaultGraph: boolean;
  cell?: Term;
  /** Whether the snapshot shows a closure. Its default graph is then the query's, whatever that is a merge of. */
  isReasoned?: boolean;
  planner?: Planner;
  strict?: boolean;
  remote: Settings['remote'];
  limits: Settings['limits'];
  timesOutAt?: number;
  resultFormat: ResultFormat;
  rdfFormat: RdfFormat;
  /** Whether there are other workers. */
  hasHelpers: boolean;
}

export function requestOf(
  query: QueryInput,
  options: QueryOptions & SerializeOptions,
  settings: Settings,
): QueryRequest {
  const { base, prefixes, cell, planner, resultFormat = 'json', rdfFormat = 'turtle' } = options;
  return {
    // A tree's terms are instances of classes, whose getters would not reach the worker.
    query:
      typeof query === 'string'
        ? query
        : (JSON.parse(JSON.stringify(query, plainTerm)) as SparqljsQuery),
    base,
    prefixes,
    dataset: datasetClause(options),
    unionDefaultGraph: options.unionDefaultGraph ?? settings.unionDefaultGraph,
    cell: cell === undefined ? undefined : graphTerm(cell),
    planner,
    strict: options.strict,
    remote: settings.remote,
    limits: settings.limits,
    timesOutAt: timesOutAt(options),
    resultFormat,
    rdfFormat,
    hasHelpers: settings.workers > 1,
  };
}

/**
 * When the query times out, by `Date.now()`, which is the same on all threads. No wait for another
 * server is begun that would pass it.
 */
export function timesOutAt({ timeout }: QueryOptions): number | undefined {
  return timeout ? Date.now() + timeout * 1000 : undefined;
}

export function datasetClause({
  defaultGraphs = [],
  namedGraphs = [],
}: QueryOptions): DatasetClause | undefined {
  if (defaultGraphs.length + namedGraphs.length === 0) return undefined;
  return { defaultGraphs: defaultGraphs.map(graphTerm), namedGraphs: namedGraphs.map(graphTerm) };
}

function plainTerm(_key: string, value: unknown): unknown {
  // JSON would drop the keys of UNDEF values.
  if (value === undefined) return null;
  if (typeof value !== 'object' || value === null || !('termType' in value)) return value;
  const {
    termType,
    value: text,
    language,
    direction,
    datatype,
    subject,
    predicate,
    object,
  } = value as Record<string, unknown>;
  return termType === 'Quad'
    ? { termType, subject, predicate, object }
    : { termType, value: text, language, direction, datatype };
}
