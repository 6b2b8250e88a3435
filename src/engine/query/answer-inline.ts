/** Queries that the main thread answers inline. */
import { ByteWriter } from '../../formats/write/byte-writer.js';
import type { Query } from '../../sparql/algebra/algebra.js';
import { filledWith, type Template } from '../../sparql/prepared/template.js';
import type { Execution } from '../../sparql/execution.js';
import { PreparedQuery } from '../../sparql/prepared/prepared-query.js';
import type { Snapshot } from '../../store/snapshot.js';
import { answerOf, execute, type Head } from './answer-query.js';
import { WholeOutput } from './output/output.js';
import type { QueryRequest } from './query-options.js';

/**
 * The milliseconds of work after which a prepared query is planned anew. That bounds the terms and
 * values that it gathers.
 */
const LIFETIME_MS = 10;
const MOST_KEPT = 64;

interface Kept {
  prepared: PreparedQuery;
  unionDefaultGraph: boolean;
  milliseconds: number;
}

interface Answer {
  head: Head;
  output: WholeOutput;
}

/** A plan rests on the data, so it goes with its snapshot. */
const keptBySnapshot = new WeakMap<Snapshot, Map<Template<Query>, Kept>>();
let out = new ByteWriter();

/**
 * For a query whose whole answer is soon there. `constants` fit the template. Undefined for one that
 * warns, which is for a worker: so no inline answer has warnings to deliver.
 */
export function answerInline(
  template: Template<Query>,
  constants: string[],
  request: QueryRequest,
  snapshot: Snapshot,
): Answer | undefined {
  const isPlain = !request.dataset && !request.planner && request.cell === undefined;
  return (
    (isPlain && answerPrepared(template, constants, request, snapshot)) ||
    wholeAnswer(execute(filledWith(template, constants), request, snapshot), request, snapshot)
  );
}

function answerPrepared(
  template: Template<Query>,
  constants: string[],
  request: QueryRequest,
  snapshot: Snapshot,
): Answer | undefined {
  const { unionDefaultGraph } = request;
  let all = keptBySnapshot.get(snapshot);
  if (!all) keptBySnapshot.set(snapshot, (all = new Map<Template<Query>, Kept>()));
  let kept = all.get(template);
  const isReused = kept?.unionDefaultGraph === unionDefaultGraph && kept.milliseconds < LIFETIME_MS;
  if (kept && isReused) kept.prepared.bind(constants);
  else {
    const prepared = PreparedQuery.of(snapshot, template, constants, { unionDefaultGraph });
    if (!prepared) return undefined;
    if (all.size === MOST_KEPT) all.clear();
    all.set(template, (kept = { prepared, unionDefaultGraph, milliseconds: 0 }));
  }

  // A run that is given up leaves its operators in no known state, so it uses up the lifetime.
  const { prepared, milliseconds } = kept;
  kept.milliseconds = Infinity;
  const started = performance.now();
  const answer = wholeAnswer(prepared, request, snapshot);
  if (prepared.isReusable) kept.milliseconds = milliseconds + performance.now() - started;
  else if (isReused) return undefined;
  return answer;
}

function wholeAnswer(
  execution: Execution,
  request: QueryRequest,
  snapshot: Snapshot,
): Answer | undefined {
  const { head, produce } = answerOf(execution, request, snapshot);
  out.size = 0;
  for (const steps = produce(out)[Symbol.iterator](); !steps.next().done;);
  if (execution.warnings.length > 0) return undefined;
  return { head, output: new WholeOutput(head.mediaType, takeBytes()) };
}

/** Most answers are small, and a piece of Node's pool is far cheaper than a buffer of their own. */
function takeBytes(): Uint8Array {
  if (out.size < Buffer.poolSize / 2) {
    const { buffer, byteOffset, length } = Buffer.allocUnsafe(out.size);
    return out.take(new Uint8Array(buffer, byteOffset, length));
  }
  const bytes = out.take();
  out = new ByteWriter();
  return bytes;
}
