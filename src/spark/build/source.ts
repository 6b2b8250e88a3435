/** What a cube is built of, and the few statements of it that this process reads. */
import type { Term } from '../../rdf/term.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { applyFragments } from '../../store/change/apply.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import { DEFAULT_GRAPH as DEFAULT_ID } from '../../store/quads/slice.js';
import { EMPTY_SNAPSHOT, Snapshot } from '../../store/snapshot.js';
import { follow, startingAt } from '../olap/follow.js';
import type { Sql } from '../sql/text.js';
import { DEFAULT_GRAPH, type SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';

/** A snapshot, or a load's quads before they are stored. Those may repeat a quad. */
export type Source = Pick<SparkSnapshot, 'quads' | 'predicates' | 'prefixes'>;

/** A relation of each node `s` of a SELECT as `unit`, with each end `t` of the path from it. A pair may come more than once. */
export const endsOf = (
  source: Source,
  nodes: Sql,
  path: Path,
  workspace: Workspace,
): Promise<Sql> =>
  follow(startingAt(`(${nodes})`, 's'), path, { snapshot: source, workspace, mayRepeat: true });

/** Without `g`, it is in the default graph. */
export interface Statement {
  s: Term;
  p: Term;
  o: Term;
  g?: Term;
}

/** An embedded snapshot, on which that engine's own code runs. Ids follow the order of the statements. */
export function excerptOf(statements: Statement[], prefixes: Source['prefixes'] = {}): Snapshot {
  const empty = new Snapshot({ ...EMPTY_SNAPSHOT, prefixes });
  const builder = new FragmentBuilder(empty.dictionary.fork());
  const { dictionary, added } = builder;
  for (const { s, p, o, g = DEFAULT_GRAPH } of statements) {
    const [subject, predicate, object] = [s, p, o].map((term) => dictionary.intern(term));
    added.push(subject, predicate, object, g === DEFAULT_GRAPH ? DEFAULT_ID : dictionary.intern(g));
  }
  return new Snapshot(applyFragments(empty, [builder.finish()], 1, 'subject').snapshot);
}
