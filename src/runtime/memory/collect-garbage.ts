import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let collect: (() => void) | undefined;

/**
 * Makes full collections rarer. V8 begins one once a heap has grown by a fraction, and counts new
 * buffers as growth. Our heaps are small and a query's batches are many, so it would never stop
 * marking, on the cores that other workers need. The setting is the whole process's, so a library
 * leaves it to its host.
 */
export function collectSeldom(): void {
  setFlagsFromString('--heap-growing-percent=400');
}

/** A full collection on this thread, with no need for `--expose-gc` on the command line. */
export function collectGarbage(): void {
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
  // Buffers are freed in the background; a second collection waits for the first one's.
  collect();
}
