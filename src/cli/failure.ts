/** How a command's failure reaches the user: one message, and an exit status. */
import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { messageOf, QuadcubeError } from '../runtime/errors.js';
import { say } from './output/messages.js';

const [FAILURE, WRONG_USAGE] = [1, 2];

/** The command line or the configuration is wrong, so nothing was tried. */
export class UsageError extends Error {}

/** For a lower layer's own check of its options, whose refusal is wrong usage here. */
export function checkUsage<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof QuadcubeError ? new UsageError(error.message) : error;
  }
}

export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  const isExpected =
    error instanceof UsageError || error instanceof QuadcubeError || isSystemError(error);
  const stack = !isExpected && error instanceof Error ? error.stack : undefined;
  say(`quadcube: ${stack ?? messageOf(error)}`);
  return error instanceof UsageError ? WRONG_USAGE : FAILURE;
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** Rewords what the operating system refused as `${what}: permission denied.` */
export function inPlainWords(error: unknown, what: string): unknown {
  if (!isSystemError(error)) return error;
  const [, reason = error.code] = getSystemErrorMap().get(error.errno ?? 0) ?? [];
  return new QuadcubeError('io', `${what}: ${reason}.`);
}
