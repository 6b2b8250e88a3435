/**
 * A join in progress. Patterns that share no variable stay apart, as islands, until one connects
 * them. Only those that are still apart at the end may need a cross product.
 */
import type { Variable } from '../../../sparql/algebra/algebra.js';
import type { Condition } from '../../../sparql/planner/conditions.js';
import { seedsOf, type Context } from '../context.js';
import { filter } from '../evaluate.js';
import { join, sharedVariables } from '../join.js';
import { distinctOn, explained, oneSolution, type Relation } from '../relation.js';
import { equalitiesBetween, parametersRead } from '../scope.js';

/** Narrowing a scan by a seed computes the seed again. That pays if the scan is large, and the seed far smaller. */
const WORTH_NARROWING = 10_000;
const FAR_SMALLER = 100;

export class Islands {
  relations: Relation[] = [];

  /** `pending` are the conditions not tested yet. `weak` variables do not connect. */
  constructor(
    public pending: Condition[],
    private readonly weak: ReadonlySet<Variable>,
    private readonly context: Context,
    private readonly hasJoins: boolean,
  ) {}

  /** Hands over the conditions that these variables decide. */
  take(certain: ReadonlySet<Variable>): Condition[] {
    const ready = this.readyWith(certain);
    this.pending = this.pending.filter((condition) => !ready.includes(condition));
    return ready;
  }

  /** `isHashed` says that each of its partitions fits in a hash table. */
  addScan(scan: Relation, isHashed = false): void {
    const { rows } = scan.estimate;
    const startsIsland =
      this.hasJoins && !this.relations.some((island) => this.connects(island, scan));
    const seed = seedsOf(this.context).find(
      (seed) => seed.estimate.rows * FAR_SMALLER < rows && this.boundByBoth(seed, scan).length > 0,
    );
    const isNarrowed = startsIsland && seed && rows > WORTH_NARROWING;
    this.add(
      isNarrowed ? join(scan, distinctOn(seed, this.boundByBoth(seed, scan)), 'LEFT SEMI') : scan,
      isHashed,
    );
  }

  add(relation: Relation, isHashed = false): void {
    const connected = this.relations.filter((island) => this.connects(island, relation));
    let grown = this.tested(relation);
    for (const island of connected) {
      const ready = this.readyWith(new Set([...island.certain, ...grown.certain]));
      grown = this.tested(this.join(island, grown, ready, isHashed && island === connected[0]));
    }
    const place =
      connected.length > 0 ? this.relations.indexOf(connected[0]) : this.relations.length;
    this.relations = this.relations
      .toSpliced(place, 1, grown)
      .filter((island) => !connected.includes(island));
  }

  /** Islands are joined by values that must be equal, or else through a seed that has variables of both. */
  merge(): Relation {
    const [first = oneSolution(), ...rest] = this.relations;
    let merged = first;
    while (rest.length > 0) {
      const equated = rest.findIndex(
        (island) => equalitiesBetween(merged, island, this.pending, this.context).length > 0,
      );
      const [island] = rest.splice(Math.max(equated, 0), 1);
      merged = this.tested(
        this.join(equated < 0 ? this.bridged(merged, island) : merged, island, this.pending),
      );
    }
    return merged;
  }

  private bridged(from: Relation, to: Relation): Relation {
    for (const seed of seedsOf(this.context)) {
      const ends = [from, to].map((island) => this.boundByBoth(seed, island));
      if (ends.every((variables) => variables.length > 0))
        return join(from, distinctOn(seed, ends.flat()));
    }
    return from;
  }

  private join(
    left: Relation,
    right: Relation,
    conditions: Condition[],
    hashesRight = false,
  ): Relation {
    const equalities = equalitiesBetween(left, right, conditions, this.context);
    const joined = join(left, right, 'INNER', { equalities, hashesRight });
    const shared = sharedVariables(left, right).filter((name) => !name.startsWith('?#partition'));
    const operator = shared.length + equalities.length > 0 ? 'join' : 'cross join';
    const [{ operator: only, detail, dof } = { operator: '' }, ...more] = right.steps;
    return only === 'scan' && more.length === 0
      ? explained(joined, { operator, detail, dof })
      : explained(joined, { operator, detail: shared.join(' '), plans: [right.steps] });
  }

  private tested(relation: Relation): Relation {
    return filter(relation, this.take(relation.certain), this.context);
  }

  private readyWith(certain: ReadonlySet<Variable>): Condition[] {
    return this.pending.filter(
      ({ late, needs, expression }) =>
        !late &&
        [...needs, ...parametersRead(expression, { certain }, this.context)].every((variable) =>
          certain.has(variable),
        ),
    );
  }

  private connects(a: Relation, b: Relation): boolean {
    return sharedVariables(a, b).some((variable) => !this.weak.has(variable));
  }

  private boundByBoth(a: Relation, b: Relation): Variable[] {
    return [...a.certain].filter((variable) => b.certain.has(variable) && !this.weak.has(variable));
  }
}
