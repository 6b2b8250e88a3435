/** A worker's side of reasoning. A closure is the state of a session. */
import { knowledgeGraphs } from '../../olap/cube.js';
import type { Term } from '../../rdf/term.js';
import { parseRules } from '../../reasoning/rules/user-rules.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Expression, Pattern } from '../../sparql/algebra/algebra.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import { childrenOf } from '../../sparql/algebra/variables.js';
import type { QuadChange } from '../../store/delta/delta-writer.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { beginSession, sessionState } from '../pool/worker/sessions.js';
import type { TaskContext } from '../pool/worker/task-context.js';
import type { QueryRequest } from '../query/query-options.js';
import { parseWithTablePrefixes } from '../query/table-prefixes.js';
import { Templates } from '../query/templates.js';
import { DatasetClosure } from './dataset-closure.js';
import { EACH_GRAPH, type ClosureRequest, type Scope } from './options.js';
import { contradictions, parseTriple, why } from './why.js';

const templates = new Templates(parseQuery);

const hasGraph = (node: Pattern | Expression): boolean =>
  node.type === 'graph' || childrenOf(node).some(hasGraph);

function graphsOfCell(snapshot: Snapshot, cell: Term): Term[] {
  return knowledgeGraphs(snapshot, cell)
    .map((graph) => (graph === DEFAULT_GRAPH ? 'default' : snapshot.dictionary.term(graph)))
    .sort();
}

export interface InSession {
  session: number;
}

const closureOf = ({ session }: InSession) => sessionState<DatasetClosure>(session);

export const reasoningTasks = {
  checkRules: (rules: string[]) => void parseRules(rules),

  parseTriple: (text: string, { snapshot }: TaskContext) => parseTriple(text, snapshot),

  scopeOfQuery(request: QueryRequest, { snapshot }: TaskContext): Scope {
    const { query, cell, unionDefaultGraph } = request;
    const { pattern, form, dataset } =
      typeof query === 'string'
        ? parseWithTablePrefixes(templates, query, request, snapshot).parsed
        : parseQuery(query, request);
    const listed = cell
      ? graphsOfCell(snapshot, cell)
      : (request.dataset ?? dataset)?.defaultGraphs.toSorted();
    const merged = listed ?? (unionDefaultGraph ? 'union' : undefined);
    return merged ? { merged, hasGraphs: form === 'describe' || hasGraph(pattern) } : EACH_GRAPH;
  },

  /** `graph` is an IRI, or the word `default` or `union`. */
  scopeOfGraph({ graph, cell }: { graph?: Term; cell?: Term }, { snapshot }: TaskContext): Scope {
    if (cell) return { merged: graphsOfCell(snapshot, cell), hasGraphs: false };
    if (graph === 'union') return { merged: graph, hasGraphs: false };
    if (graph === undefined || graph === 'default' || snapshot.hasGraph(graph)) return EACH_GRAPH;
    throw new QuadcubeError('not-found', `There is no graph ${graph}.`);
  },

  close({ session, ...request }: InSession & ClosureRequest, { snapshot }: TaskContext) {
    const closure = new DatasetClosure(snapshot, request);
    const fragment = closure.fragment();
    beginSession(session, closure);
    return { fragment, bytes: closure.bytes };
  },

  changeClosure(input: InSession & { quads: QuadChange[] }) {
    const closure = closureOf(input);
    return { quads: closure.change(input.quads), bytes: closure.bytes };
  },

  why: (input: InSession & { triple: Term[]; graph: Term }, { snapshot }: TaskContext) =>
    why(closureOf(input), input.triple, input.graph, snapshot),

  contradictions: (input: InSession & { limit: number; graph?: Term }, { snapshot }: TaskContext) =>
    contradictions(closureOf(input), input.limit, input.graph, snapshot),
};
