import type { Expression, Pattern } from '../algebra.js';
import { tooDeep } from './parser.js';
import { childrenOf } from '../variables.js';

/**
 * The most levels of algebra. Later stages recurse over it, and each OPTIONAL, BIND or `+` in a row
 * is a level.
 */
const MAX_DEPTH = 1200;

/** `name` is what the message calls the text that the pattern came from. */
export function checkDepth(pattern: Pattern, name: string): void {
  let level = new Set<Pattern | Expression>([pattern]);
  for (let depth = 0; level.size > 0; depth++) {
    if (depth > MAX_DEPTH) throw tooDeep(name);
    const next = new Set<Pattern | Expression>();
    for (const node of level) for (const child of childrenOf(node)) next.add(child);
    level = next;
  }
}
