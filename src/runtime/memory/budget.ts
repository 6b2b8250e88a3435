/**
 * What the work on this thread may still spend. A thread runs one task at a time, so the budget is
 * the thread's and need not be handed to every loop.
 */
import { getHeapStatistics } from 'node:v8';
import { QuadcubeError } from '../errors.js';
import { workClock } from '../clock.js';
import { collectGarbage } from './collect-garbage.js';

/** Measuring takes some microseconds, so it is done only after this many bytes, or this long. */
const BYTES_UNMEASURED = 4 << 20;
const MS_UNMEASURED = 5;
const CHECKS_UNTIMED = 32;
const SMALL_INDEX_BYTES = 1 << 18;
/** In so short a time the threads fill far less than half of the process's limit. */
const MS_TRUSTED = 20;

/** What hurried work may allocate or read unchecked in all, and the rows that it may index. */
const HURRIED_BYTES = 2 << 20;
const HURRIED_ROWS = 1 << 16;
/** About what a member of a `Set` takes. */
export const MEMBER_BYTES = 64;

/** The memory of one query or one task of a job, over all the time that it runs. */
export class Allowance {
  /** What the thread held when the work was first measured. */
  floor: number | undefined;
  /** Shared buffers, which the thread's own figures leave out. */
  sharedBytes = 0;

  constructor(readonly bytes: number) {}
}

let stopFlag: Int32Array = new Int32Array(1);
let processBytes = Infinity;
let allowance: Allowance | undefined;
let unmeasured = 0;
let checks = 0;
let measuredAt = 0;
let resident = { bytes: 0, at: -Infinity };
let hurry: { until: number; bytes: number } | undefined;

/** Another thread stops this one's work by setting `flag[0]`. No work may take the process past `bytes`. */
export function setUpBudget(flag: Int32Array, bytes: number): void {
  stopFlag = flag;
  processBytes = bytes;
}

/** The work from now on is charged to `next`. */
export function spendFrom(next: Allowance): void {
  allowance = next;
  checks = 0;
  unmeasured = 0;
}

export const currentAllowance = (): Allowance | undefined => allowance;

/** For a thread that has other duties: the work is cancelled unless it is this brief, and small. */
export function inAHurry<Result>(milliseconds: number, work: () => Result): Result {
  hurry = { until: workClock() + milliseconds, bytes: HURRIED_BYTES };
  try {
    return work();
  } finally {
    hurry = undefined;
  }
}

/** Before reading or making so much without a check. Hurried work gives up, if that is too much. */
export function checkHurry(bytes: number): void {
  if (hurry && (hurry.bytes -= bytes) < 0) throw stopped();
}

/**
 * Whether to make an index now. Work can do without one, so it must not run out of time or memory
 * over it, and has to be left as much memory again.
 */
export function mayIndex(rows: number, bytes: number): boolean {
  if (hurry) return rows <= HURRIED_ROWS;
  return !allowance || bytes < SMALL_INDEX_BYTES || !excess(allowance, 2 * bytes);
}

/** Every loop that can run long calls this at least every few milliseconds. */
export function checkBudget(): void {
  if (hurry ? workClock() > hurry.until : Atomics.load(stopFlag, 0) !== 0) throw stopped();
  // Strings and objects are not announced as buffers are, so they are looked for now and then.
  if (++checks % CHECKS_UNTIMED === 0 && performance.now() - measuredAt > MS_UNMEASURED) measure(0);
}

/** Throws if the work may not have a buffer of this size. */
export function requestMemory(bytes: number, shared: boolean): void {
  checkHurry(bytes);
  if ((unmeasured += bytes) >= BYTES_UNMEASURED) measure(bytes);
  if (shared && allowance) allowance.sharedBytes += bytes;
}

function measure(wanted: number): void {
  measuredAt = performance.now();
  unmeasured = 0;
  if (!allowance || !excess(allowance, wanted)) return;
  collectGarbage();
  const error = excess(allowance, wanted);
  if (error) throw error;
}

function excess(own: Allowance, wanted: number): QuadcubeError | undefined {
  const { used_heap_size: heap, external_memory: buffers } = getHeapStatistics();
  // The floor may have included garbage, and sinks when that is collected.
  own.floor = Math.min(own.floor ?? Infinity, heap + buffers);
  if (heap + buffers - own.floor + own.sharedBytes + wanted > own.bytes)
    return memoryLimitError(own.bytes);
  if (processHasRoom(wanted)) return undefined;
  const problem = `The process would need more than ${megabytes(processBytes)} of memory.`;
  return new QuadcubeError('limit', `${problem} The process-memory-limit setting raises that.`);
}

/** Reading the process's size is slow while other threads allocate, so one far below the limit is kept a while. */
function processHasRoom(wanted: number): boolean {
  const now = performance.now();
  if (now - resident.at > MS_TRUSTED || resident.bytes + wanted > processBytes / 2)
    resident = { bytes: process.memoryUsage.rss(), at: now };
  return resident.bytes + wanted <= processBytes;
}

export function memoryLimitError(bytes: number): QuadcubeError {
  return new QuadcubeError(
    'limit',
    `This needs more than ${megabytes(bytes)} of memory. The memory-limit setting raises that.`,
  );
}

const stopped = () => new QuadcubeError('cancelled', 'The work was stopped.');

const megabytes = (bytes: number) => `${Math.round(bytes / 2 ** 20)} MiB`;
