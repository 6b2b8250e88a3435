/** What can keep a write from happening. Every write checks it here, in its turn, before it commits. */
import { QuadcubeError } from '../../runtime/errors.js';

export interface WriteOptions {
  /** A write that it stops has not happened. One that has begun to commit goes on, and succeeds. */
  signal?: AbortSignal;
  /** The write goes ahead only if the dataset has one of these versions. */
  ifVersion?: string[];
  /** @internal */
  condition?: Condition;
}

export interface DropOptions extends WriteOptions {
  /** Drops or replaces a dataset though it is the source of live results. */
  force?: boolean;
  /** @internal Which of those a refusal may name. By default all. */
  mayName?: (dataset: string) => boolean;
}

export interface CreateOptions extends DropOptions {
  /** Overwrites a dataset that exists. */
  replace?: boolean;
}

export interface Condition {
  /** What it is about: an IRI or `default`, or else the dataset. */
  graph?: string;
  /** Throws to refuse. It is given the dataset's version, or none if what it is about is missing. */
  check(version: string | undefined): void;
}

/** @internal `version` is undefined if there is no such dataset. `hasGraph` is about the condition's graph. */
export function checkWrite(
  name: string,
  { signal, ifVersion, condition }: WriteOptions,
  version: string | undefined,
  hasGraph = true,
): void {
  signal?.throwIfAborted();
  if (ifVersion && (version === undefined || !ifVersion.includes(version))) {
    const message = `The dataset "${name}" has changed since that version was read.`;
    throw new QuadcubeError('changed', message);
  }
  condition?.check(hasGraph ? version : undefined);
}
