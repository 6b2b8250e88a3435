/** Measures this thread's memory against the limit of its task, and the process's against its own. */
import { getHeapStatistics } from 'node:v8';
import { QuadcubeError } from '../errors.js';
import { chargeInline } from '../inline.js';
import { collectGarbage } from './collect-garbage.js';

/** Measuring takes some microseconds, so it is done only after this many bytes, or this long. */
const BYTES_UNMEASURED = 4 << 20;
const MS_UNMEASURED = 5;
/** Of so many calls to `meterNowAndThen`, one reads the clock. */
const CALLS_UNTIMED = 32;
/**
 * How long a reading of resident memory is reused, in ms, while it is below half of the limit.
 * Reading is slow while other threads allocate, and they cannot fill the other half that quickly.
 */
const RESIDENT_REUSE_MS = 20;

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

/** Finds the memory of strings and objects, which is not requested as that of buffers is. */
export function meterNowAndThen(): void {
  if (++calls % CALLS_UNTIMED === 0 && performance.now() - measuredAt > MS_UNMEASURED) measure(0);
}

/** Throws if the work is past its limit now. */
export function measureMemory(): void {
  measure(0);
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

const megabytes = (bytes: number) => `${Math.round(bytes / 2 ** 20)} MiB`;
