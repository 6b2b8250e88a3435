/**
 * Triple patterns that match within one component. Their partition is one more column to join on, and as
 * the table is bucketed by it, Spark shuffles nothing. The pieces of split components are joined without it.
 */
import { isVariable, type Variable } from '../../../sparql/algebra/algebra.js';
import type { Locality } from '../../components/locality.js';
import { isSplit } from '../../components/partitions.js';
import type { Context } from '../context.js';
import { columnsOf, explained, unionAll, type Relation } from '../relation.js';
import { table } from '../table.js';
import type { Quad, Within } from './scan.js';

/** The quads of a partition up to which a hash table of one of its predicates fits any executor. */
const LARGEST_HASHED = 2_000_000;

/** Joins the patterns, each read from the partitions that `within` gives for it. */
export type JoinScans = (within: (star: Quad[]) => Within, partition?: Variable) => Relation;

export function joinByComponent(
  quads: Quad[],
  locality: Locality,
  context: Context,
  joinScans: JoinScans,
): Relation {
  const { table: stored, partitions } = locality;
  const isStar = quads.every(({ subject }) => subject === quads[0].subject);
  // A subject's quads are together even in a split component.
  const pieces = isStar ? [] : partitions.keys.filter((key) => isSplit(partitions, key));
  const keys = locality.mayMatch(quads).filter((key) => !pieces.includes(key));
  const piecesOf = (star: Quad[]) => locality.mayMatch(star, pieces);
  const counted = (some: number[]) => `${some.length} of ${partitions.keys.length}`;

  const ways: Relation[] = [];
  const isAcross = quads.every((quad) => piecesOf([quad]).length > 0);
  if (keys.length > 0 || !isAcross) {
    const variable = quads.length > 1 ? context.hidden('partition') : undefined;
    const isSmall = context.dataset.snapshot.size / partitions.keys.length <= LARGEST_HASHED;
    // Literals may be of any length, and the rows of a star multiply.
    const isHashed = ([{ predicate }, other]: Quad[]) =>
      isSmall && !other && !isVariable(predicate) && !partitions.valued.includes(predicate);
    const local = joinScans(
      (star) => ({ table: stored, keys, variable, isHashed: isHashed(star) }),
      variable,
    );
    ways.push(shown(without(local, variable), 'within partitions', counted(keys)));
  }
  if (isAcross) {
    const across = joinScans((star) => ({ table: stored, keys: piecesOf(star) }));
    const read = new Set(quads.flatMap((quad) => piecesOf([quad])));
    ways.push(shown(across, 'across partitions', counted([...read])));
  }
  if (ways.length === 1) return ways[0];
  const both = { ...ways[0], table: unionAll(ways).table };
  return explained(both, { operator: 'union', plans: ways.map(({ steps }) => steps) }, []);
}

const shown = (relation: Relation, operator: string, detail: string) =>
  explained(relation, { operator, detail, plans: [relation.steps] }, []);

function without(relation: Relation, variable: Variable | undefined): Relation {
  if (!variable) return relation;
  const others = (all: Iterable<Variable>) => new Set([...all].filter((one) => one !== variable));
  const variables = others(relation.variables);
  const items = columnsOf(relation, variables);
  const source = table([relation.table], (from) => `SELECT ${items} FROM ${from}`);
  return { ...relation, table: source, variables, certain: others(relation.certain) };
}
