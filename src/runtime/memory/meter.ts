/** Measures this thread's memory against the limit of its task, and the process's against its own. */
import { getHeapStatistics } from 'node:v8';
import { QuadcubeError } from '../errors.js';
import { chargeInline } from '../inline.js';
import { collectGarbage } from './collect-garbage.js';

/** The bytes requested, and the milliseconds, between two measurements. Each takes some microseconds. */
const BYTES_UNMEASURED = 4 << 20;
const MS_UNMEASURED = 5;
/** `meterNowAndThen` reads the clock once in this many calls. */
const CALLS_UNTIMED = 32;
/**
 * How long a reading of resident memory is reused, in ms, while it is below half of the limit.
 * Reading is slow while other threads allocate, and they cannot fill the other half that quickly.
 */
const RESIDENT_REUSE_MS = 20;

/**
 * The fraction of a thread's heap that work may fill. V8 ends a thread whose heap is full, with all
 * that it holds for other requests.
 */
const USABLE_HEAP = 0.75;
/** The part of the heap's limit that is for young objects only. */
const YOUNG_HEAP_BYTES = 48 << 20;

/** The memory of one query or one task of a job, over all the time that it runs. */
export class Allowance {
  /** What the thread held when the work was first measured. */
  floor: number | undefined;
  /** Shared buffers, which the thread's own figures leave out. */
  sharedBytes = 0;

  constructor(readonly bytes: number) {}
}

let processBytes = Infinity;
let allowance: Allowance | undefined;
let unmeasured = 0;
let calls = 0;
let measuredAt = 0;
let resident = { bytes: 0, at: -Infinity };

/** No work on this thread may take the process past `bytes`. */
export function limitProcessMemory(bytes: number): void {
  processBytes = bytes;
}

/** The work from now on is charged to `next`. */
export function spendFrom(next: Allowance): void {
  allowance = next;
  calls = 0;
  unmeasured = 0;
}

export const currentAllowance = (): Allowance | undefined => allowance;

export const hasRoomFor = (bytes: number): boolean => !allowance || !excess(allowance, bytes);

/** Throws if the work may not have a buffer of this size. */
export function requestMemory(bytes: number, shared: boolean): void {
  chargeInline(bytes);
  if ((unmeasured += bytes) >= BYTES_UNMEASURED) measure(bytes);
  if (shared && allowance) allowance.sharedBytes += bytes;
}

/** Throws if the work may not have a string of this size. */
export function requestHeap(bytes: number): void {
  if (bytes >= BYTES_UNMEASURED || (unmeasured += bytes) >= BYTES_UNMEASURED) measure(bytes, bytes);
}

/** Finds the memory of strings and objects, which is not requested as that of buffers is. */
export function meterNowAndThen(): void {
  if (++calls % CALLS_UNTIMED === 0 && performance.now() - measuredAt > MS_UNMEASURED) measure(0);
}

/** Throws if the work is past its limit now. */
export function measureMemory(): void {
  measure(0);
}

function measure(wanted: number, onHeap = 0): void {
  measuredAt = performance.now();
  unmeasured = 0;
  if (!allowance || !excess(allowance, wanted, onHeap)) return;
  collectGarbage();
  const error = excess(allowance, wanted, onHeap);
  if (error) throw error;
}

/** `onHeap` is the part of the `wanted` bytes that is not for buffers. */
function excess(own: Allowance, wanted: number, onHeap = 0): QuadcubeError | undefined {
  const {
    used_heap_size: heap,
    external_memory: buffers,
    heap_size_limit: most,
  } = getHeapStatistics();
  // The floor may have included garbage, and sinks when that is collected.
  own.floor = Math.min(own.floor ?? Infinity, heap + buffers);
  if (heap + buffers - own.floor + own.sharedBytes + wanted > own.bytes)
    return memoryLimitError(own.bytes);
  if (heap + onHeap > USABLE_HEAP * Math.max(most - YOUNG_HEAP_BYTES, most / 4))
    return heapLimitError();
  if (processHasRoom(wanted)) return undefined;
  const problem = `The process would need more than ${megabytes(processBytes)} of memory.`;
  return new QuadcubeError('limit', `${problem} The process-memory-limit setting raises that.`);
}

function processHasRoom(wanted: number): boolean {
  const now = performance.now();
  if (now - resident.at > RESIDENT_REUSE_MS || resident.bytes + wanted > processBytes / 2)
    resident = { bytes: process.memoryUsage.rss(), at: now };
  return resident.bytes + wanted <= processBytes;
}

export function memoryLimitError(bytes: number): QuadcubeError {
  return new QuadcubeError(
    'limit',
    `This needs more than ${megabytes(bytes)} of memory. The memory-limit setting raises that.`,
  );
}

export function heapLimitError(): QuadcubeError {
  return new QuadcubeError(
    'limit',
    "This needs more memory than a worker's heap has. Node's --max-old-space-size raises that.",
  );
}

const megabytes = (bytes: number) => `${Math.round(bytes / 2 ** 20)} MiB`;
