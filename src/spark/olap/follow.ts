/** Property paths in the union of all graphs. A relation `(unit, t)` has a row for each way from a unit to a term. */
import type { Term } from '../../rdf/term.js';
import type { Path } from '../../sparql/algebra/algebra.js';
import { sameTerms } from '../sql/same-terms.js';
import type { Sql } from '../sql/text.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import type { Workspace } from '../workspace.js';
import { hasRows, unionAll } from './tables.js';

export interface Walk {
  snapshot: Pick<SparkSnapshot, 'quads' | 'predicates'>;
  workspace: Workspace;
  /** Lets a triple that is in several graphs lead several ways, which saves a shuffle. */
  mayRepeat?: boolean;
}

/** The ways of no step from each row of a relation. */
export const startingAt = (nodes: Sql, column = 'unit'): Sql =>
  `(SELECT ${column} AS unit, ${column} AS t FROM ${nodes})`;

/** Moves each `t` along the path. */
export async function follow(from: Sql, path: Path, walk: Walk, back = false): Promise<Sql> {
  const { snapshot, workspace, mayRepeat } = walk;
  const along = (predicates: Term[]) => {
    const quads = snapshot.quads(predicates);
    return step(from, mayRepeat ? quads : `(SELECT DISTINCT s, p, o FROM ${quads})`, back);
  };
  switch (path.type) {
    case 'link':
      return along([path.predicate]);
    case 'negated':
      return along([...snapshot.predicates.keys()].filter((p) => !path.predicates.includes(p)));
    case 'inverse':
      return follow(from, path.path, walk, !back);
    case 'sequence':
      for (const next of back ? path.paths.toReversed() : path.paths)
        from = await follow(from, next, walk, back);
      return from;
    case 'alternative': {
      const branches: Sql[] = [];
      for (const branch of path.paths)
        branches.push(`SELECT * FROM ${await follow(from, branch, walk, back)}`);
      return `(${unionAll(branches)})`;
    }
    default: {
      const starts = `(SELECT DISTINCT t AS unit, t FROM ${from})`;
      const onwards = (rows: Sql) => follow(rows, path.path, walk, back);
      const firsts = path.type === 'one-or-more' ? await onwards(starts) : starts;
      const reached =
        path.type === 'zero-or-one'
          ? `(SELECT * FROM ${starts} UNION SELECT * FROM ${await onwards(starts)})`
          : await closure(firsts, onwards, workspace);
      return `(SELECT f.unit, r.t FROM ${from} f JOIN ${reached} r ON ${sameTerms(['f.t', 'r.unit'])})`;
    }
  }
}

/** `links` is a relation of `s` and `o`. */
export function step(from: Sql, links: Sql, back = false): Sql {
  const [near, far] = back ? ['e.o', 'e.s'] : ['e.s', 'e.o'];
  return `(SELECT f.unit, ${far} AS t FROM ${from} f JOIN ${links} e ON ${sameTerms(['f.t', near])})`;
}

/** The distinct rows of `firsts`, and all that any number of rounds make of them. Each round is written out. */
export async function closure(
  firsts: Sql,
  onwards: (rows: Sql) => Sql | Promise<Sql>,
  workspace: Workspace,
): Promise<Sql> {
  let latest = await workspace.materialize(`SELECT DISTINCT * FROM ${firsts}`);
  const found: Sql[] = [];
  do {
    found.push(`SELECT * FROM ${latest}`);
    latest = await workspace.materialize(
      `SELECT * FROM ${await onwards(latest)} EXCEPT (${unionAll(found)})`,
    );
  } while (await hasRows(`SELECT * FROM ${latest}`, workspace));
  return `(${unionAll(found)})`;
}
