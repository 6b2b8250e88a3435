import { ckr } from '../../../olap/cube/vocabulary.js';
import type { Term } from '../../../rdf/term.js';
import { applyFragments } from '../../../store/change/apply.js';
import { FragmentBuilder } from '../../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../../store/quads/slice.js';
import { EMPTY_SNAPSHOT, Snapshot } from '../../../store/snapshot.js';

export interface Statement {
  s: Term;
  p: Term;
  o: Term;
}

/**
 * A small embedded snapshot, with `meta` in the meta graph and `others` in the default graph. Ids follow
 * the order of the terms, so that pages of the cube are the same whenever it is fetched.
 */
export function embed(
  meta: Statement[],
  others: Statement[] = [],
  prefixes: Record<string, string> = {},
): Snapshot {
  const empty = new Snapshot({ ...EMPTY_SNAPSHOT, prefixes });
  const builder = new FragmentBuilder(empty.dictionary.fork());
  const intern = (term: Term) => builder.dictionary.intern(term);
  [...new Set([...meta, ...others].flatMap(({ s, p, o }) => [s, p, o]))].sort().forEach(intern);
  const add = (statements: Statement[], graph: number) => {
    for (const { s, p, o } of statements)
      builder.added.push(intern(s), intern(p), intern(o), graph);
  };
  add(meta, intern(ckr.global));
  add(others, DEFAULT_GRAPH);
  return new Snapshot(applyFragments(empty, [builder.finish()], 1, 'subject').snapshot);
}
