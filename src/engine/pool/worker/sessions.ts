/** What a worker holds between the tasks of a session. */
import { ByteWriter } from '../../../formats/write/byte-writer.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { currentAllowance, spendFrom, type Allowance } from '../../../runtime/memory/meter.js';
import { CHUNK_BYTES } from '../../query/output/chunk-buffers.js';
import { keepBlock, type RowBlock } from '../../query/output/row-blocks.js';
import { withdraw } from './ask-main.js';
import type { TaskContext } from './task-context.js';

const states = new Map<number, object>();

export const holdsSessions = (): boolean => states.size > 0;

export function beginSession(session: number, state: object): void {
  states.set(session, state);
}

export function sessionState<State extends object>(session: number): State {
  const state = states.get(session);
  if (!state) throw new QuadcubeError('io', 'The worker doing this died and was replaced.');
  return state as State;
}

export function endSession(session: number): void {
  states.delete(session);
}

/** Writes to `out` in short steps, yielding after each. While `out` is empty it may yield rows instead. */
export type Producer = (out: ByteWriter) => Iterable<RowBlock | void>;

export interface Chunk {
  /** They come before the bytes, and are yet to be written. */
  blocks: RowBlock[];
  bytes: Uint8Array;
  last: boolean;
}

interface Cursor {
  out: ByteWriter;
  steps: Iterator<RowBlock | void>;
  allowance: Allowance;
}

const NO_ROOM = new Uint8Array(0);
/** Blocks that are soon found travel together, as a message for each would cost more than finding it. */
const [MOST_BLOCKS, GATHERING_MS] = [4, 2];

/** Starts an output. Unless its first chunk is also the last, `pull` gives the rest. */
export function openCursor(
  session: number,
  mediaType: string,
  produce: Producer,
  context: TaskContext,
): Chunk & { mediaType: string } {
  const out = new ByteWriter();
  beginSession(session, {
    out,
    steps: produce(out)[Symbol.iterator](),
    allowance: currentAllowance()!,
  } satisfies Cursor);
  return { ...pull({ session }, context), mediaType };
}

/** The chunk's blocks, or else its bytes, are put in the shared buffer `into` if they fit. */
function pull(
  { session, into }: { session: number; into?: Uint8Array },
  { trial }: TaskContext,
): Chunk {
  const { out, steps, allowance } = sessionState<Cursor>(session);
  spendFrom(allowance);
  const until = performance.now() + GATHERING_MS;
  const blocks: RowBlock[] = [];
  const chunk = (): Chunk => ({ blocks, bytes: out.take(blocks[0] ? undefined : into), last });
  let room = into ?? NO_ROOM;
  let last = true;
  try {
    while (out.size < CHUNK_BYTES) {
      const step = steps.next();
      if (step.done) return chunk();
      if (!step.value) continue;
      blocks.push(keepBlock(step.value, room));
      room = room.subarray(4 * step.value.size * step.value.columns.length);
      if (blocks.length === MOST_BLOCKS || performance.now() > until) break;
    }
    if (trial) throw new QuadcubeError('cancelled', 'The output needs more than one chunk.');
    last = false;
    return chunk();
  } finally {
    withdraw();
    if (last) endSession(session);
  }
}

export const sessionTasks = { pull, endSession };
