/** Property paths in the union of all graphs. A SELECT of `start` and `node` is a set of ways so far. */
import type { Path } from '../../sparql/algebra/algebra.js';
import { unionAll } from '../olap/tables.js';
import { sameTerms } from '../sql/same-terms.js';
import type { Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import type { Source } from './source.js';

/** The ways of no step from a SELECT of `s`. */
export const startingAt = (nodes: Sql): Sql => `SELECT s AS start, s AS node FROM (${nodes})`;

/** Continues `ways` along the path. A pair may come more than once. */
export async function follow(
  source: Source,
  path: Path,
  ways: Sql,
  workspace: Workspace,
  back = false,
): Promise<Sql> {
  const along = (part: Path, from: Sql, isBack = back) =>
    follow(source, part, from, workspace, isBack);
  switch (path.type) {
    case 'link':
      return step(ways, source.quads([path.predicate]), back);
    case 'negated': {
      const others = [...source.predicates.keys()].filter((p) => !path.predicates.includes(p));
      return step(ways, source.quads(others), back);
    }
    case 'inverse':
      return along(path.path, ways, !back);
    case 'sequence':
      for (const part of back ? path.paths.toReversed() : path.paths)
        ways = await along(part, ways);
      return ways;
    case 'alternative': {
      const branches: Sql[] = [];
      for (const branch of path.paths) branches.push(await along(branch, ways));
      return unionAll(branches);
    }
    case 'zero-or-one':
      return unionAll([ways, await along(path.path, ways)]);
    default: {
      const first = path.type === 'one-or-more' ? await along(path.path, ways) : ways;
      return closure(first, (frontier) => along(path.path, frontier), workspace);
    }
  }
}

/** `links` is a relation of `s` and `o`. */
export function step(ways: Sql, links: Sql, back = false): Sql {
  const [from, to] = back ? ['o', 's'] : ['s', 'o'];
  return `SELECT start, ${to} AS node FROM (${ways}) JOIN ${links} ON ${sameTerms(['node', from])}`;
}

/** `first`, and all that repeating `next` makes of it. Each round is written out. */
export async function closure(
  first: Sql,
  next: (frontier: Sql) => Sql | Promise<Sql>,
  workspace: Workspace,
): Promise<Sql> {
  const stored = async (ways: Sql) => `SELECT * FROM ${await workspace.materialize(ways)}`;
  const rounds = [await stored(`SELECT DISTINCT start, node FROM (${first})`)];
  while (await hasRows(rounds.at(-1)!, workspace))
    rounds.push(await stored(`(${await next(rounds.at(-1)!)}) EXCEPT (${unionAll(rounds)})`));
  return unionAll(rounds);
}

export async function hasRows(select: Sql, workspace: Workspace): Promise<boolean> {
  return (await workspace.rows(`SELECT 1 FROM (${select}) LIMIT 1`)).length > 0;
}
