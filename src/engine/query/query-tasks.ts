/** A worker's side of a query: answering it, explaining it, or helping its leader. */
import { deserialize, serialize } from 'node:v8';
import { refuseWarnings } from '../../rdf/warnings.js';
import type { Query } from '../../sparql/algebra/algebra.js';
import { isInlineSafe } from '../../sparql/prepared/inline-safe.js';
import { parseQuery } from '../../sparql/algebra/parse-query.js';
import type { Template } from '../../sparql/prepared/template.js';
import type { Contribution, Team } from '../../sparql/parallel/team.js';
import { workClock } from '../../runtime/clock.js';
import { answerOf, execute } from './answer-query.js';
import { INLINE_MS } from './inline-work.js';
import type { CallForHelp } from '../pool/line.js';
import type { QueryRequest } from './query-options.js';
import { ask, awaitAnswer, remoteOf, withdraw } from '../pool/worker/ask-main.js';
import { openCursor } from '../pool/worker/sessions.js';
import { parseWithTablePrefixes } from './table-prefixes.js';
import type { TaskContext } from '../pool/worker/task-context.js';
import { Templates } from './templates.js';
import { writeBlock } from './output/write-block.js';

/**
 * The milliseconds of work from which helpers are called. For less, waking one and merging what it
 * found cost about as much as they save.
 */
const PATIENCE_MS = 6;
/** The most that planning counts for. A leader that took longer has built an index, which helpers share. */
const MOST_PLANNING_MS = 20;
const MOST_ROWS_HELD = 1 << 19;

const templates = new Templates(parseQuery);

function parse(
  request: QueryRequest,
  { snapshot }: TaskContext,
): { parsed: Query; template?: Template<Query> } {
  const { query, base, prefixes } = request;
  return typeof query === 'string'
    ? parseWithTablePrefixes(templates, query, request, snapshot)
    : { parsed: parseQuery(query, { base, prefixes }) };
}

/** A helper must plan the query too, which takes it `planning()` milliseconds. */
function teamOf(session: number, query: Query, planning: () => number): Team {
  let question = 0;
  return {
    mostRows: MOST_ROWS_HELD,
    isWorthHelp: (work, setUp) =>
      work >= PATIENCE_MS + 4 * (setUp + Math.min(planning(), MOST_PLANNING_MS)),
    requestHelp: (helpRequest) =>
      (question = ask({ session, helpRequest, algebra: serialize(query) })),
    receive: () => awaitAnswer<Contribution>(question),
  };
}

export const queryTasks = {
  /** Answers a query. It also gives the template, if queries that fit it could be answered inline. */
  query(request: QueryRequest & { session: number }, context: TaskContext) {
    const { session } = request;
    const started = workClock();
    const { parsed: query, template } = parse(request, context);
    const parsedAt = workClock();
    const hasHelpers = request.hasHelpers && !context.trial;
    const team = hasHelpers ? teamOf(session, query, () => plannedAt - parsedAt) : undefined;
    const execution = execute(query, request, context.snapshot, {
      remote: remoteOf(request, context),
      team,
    });
    const plannedAt = workClock();
    try {
      const { head, produce } = answerOf(execution, request, context.snapshot, !!team);
      const first = openCursor(session, head.mediaType, produce, context);
      const { warnings } = execution;
      if (warnings.length > 0) return { ...first, ...head, warnings, template: undefined };
      const fitsInline =
        template && first.last && workClock() - started < INLINE_MS && isInlineSafe(query);
      return { ...first, ...head, template: fitsInline ? template : undefined };
    } finally {
      withdraw();
    }
  },

  help(
    { algebra, helpRequest, ...request }: QueryRequest & CallForHelp,
    { snapshot }: TaskContext,
  ) {
    return execute(deserialize(algebra) as Query, request, snapshot, { helpRequest }).help();
  },

  writeBlock,

  explain(request: QueryRequest & { analyze: boolean }, context: TaskContext) {
    const remote = remoteOf(request, context);
    const { parsed } = parse(request, context);
    const execution = execute(parsed, request, context.snapshot, { remote });
    const explanation = execution.explain(request.analyze);
    if (request.strict) refuseWarnings(execution.warnings);
    return explanation;
  },
};
