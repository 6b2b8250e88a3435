/** Which triple patterns match within one partition, and in which partitions they can. */
import { isTripleTerm, type Term } from '../../rdf/term.js';
import {
  isVariable,
  type Expression,
  type Operand,
  type Pattern,
  type Triple,
} from '../../sparql/algebra/algebra.js';
import { childrenOf } from '../../sparql/algebra/variables.js';
import type { Segment, SparkSnapshot } from '../warehouse/snapshot.js';
import type { Table } from '../warehouse/table.js';
import type { Workspace } from '../workspace.js';
import { lookUp } from './filters.js';
import { keysWithPredicate, TYPE, type Partitions } from './partitions.js';

/** Each is a column of one statement. A constant that is not looked up rules out no partition. */
const MOST_LOOKED_UP = 32;

/** For some constants, the keys of the partitions that may have them. */
export type Whereabouts = ReadonlyMap<Term, number[]>;

export class Locality {
  readonly table: Table;
  readonly partitions: Partitions;

  private constructor(
    private readonly snapshot: SparkSnapshot,
    private readonly segment: Segment,
    private whereabouts: Whereabouts = new Map(),
  ) {
    this.table = segment.table;
    this.partitions = segment.table.partitions!;
  }

  /** Undefined unless the snapshot has a table by component. Otherwise it asks the Bloom filters. */
  static async of(pattern: Pattern, snapshot: SparkSnapshot, workspace: Workspace) {
    const segment = snapshot.data.segments.find(({ table, graphs }) => table.partitions && !graphs);
    if (!segment) return undefined;
    const locality = new Locality(snapshot, segment);
    const constants = triplesIn(pattern)
      .filter((triple) => locality.covers(triple))
      .flatMap(({ subject, object }) => [subject, object])
      .filter((operand) => !isVariable(operand) && !isTripleTerm(operand));
    const asked = [...new Set(constants)].slice(0, MOST_LOOKED_UP);
    if (asked.length > 0) locality.whereabouts = await lookUp(asked, segment.table, workspace);
    return locality;
  }

  /** Whether the table has all of the pattern's matches and no others. A later write may have ended that. */
  covers({ predicate }: Triple): boolean {
    const { snapshot, segment } = this;
    if (isVariable(predicate))
      return snapshot.data.segments.length === 1 && segment.hidden.length === 0;
    const quads = segment.counts[predicate] as number[] | undefined;
    return quads !== undefined && quads[0] === snapshot.predicates.get(predicate);
  }

  /**
   * `first`, and those of the others whose matches lie in the same component as its own, in their order.
   * `nodes` are the variables that cannot be literals in a solution.
   */
  connectedTo<Each extends Triple>(
    first: Each,
    others: Each[],
    nodes: ReadonlySet<Operand>,
  ): Each[] {
    const candidates = others.filter((triple) => this.covers(triple));
    const found = new Set([first]);
    for (const member of found)
      for (const other of candidates)
        if (!found.has(other) && this.areLinked(member, other, nodes)) found.add(other);
    return [first, ...candidates.filter((triple) => found.has(triple))];
  }

  /** Those of `keys` whose partitions may have all constants of the patterns. */
  mayMatch(triples: Triple[], keys = this.partitions.keys): number[] {
    const holders = triples.flatMap(({ subject, predicate, object }) =>
      [
        this.whereabouts.get(subject) ?? keys,
        keysWithPredicate(this.partitions, predicate),
        this.whereabouts.get(object) ?? keys,
      ].map((some) => new Set(some)),
    );
    return keys.filter((key) => holders.every((some) => some.has(key)));
  }

  private areLinked(a: Triple, b: Triple, nodes: ReadonlySet<Operand>): boolean {
    if (a.subject === b.subject) return true;
    const shared = this.endsOf(a).filter((end) => isVariable(end) && this.endsOf(b).includes(end));
    const hasNoValues = ({ predicate }: Triple) =>
      !isVariable(predicate) && !this.partitions.valued.includes(predicate);
    // A variable that is nobody's subject is the object of both.
    return shared.some((end) => nodes.has(end) || hasNoValues(a) || hasNoValues(b));
  }

  /** The places whose terms, unless they are literals, are in the component of the match. */
  private endsOf({ subject, predicate, object }: Triple): Operand[] {
    const isLink = isVariable(predicate) ? !this.snapshot.predicates.has(TYPE) : predicate !== TYPE;
    return isLink ? [subject, object] : [subject];
  }
}

function triplesIn(root: Pattern): Triple[] {
  const pending: (Pattern | Expression)[] = [root];
  for (const node of pending) for (const child of childrenOf(node)) pending.push(child);
  return pending.flatMap((node) => (node.type === 'bgp' ? node.triples : []));
}
