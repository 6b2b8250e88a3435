/**
 * A plan is a pipeline. Solutions go in at the first step, and each step joins its input with
 * something, or filters or reorders it. A query's input is the one empty solution.
 */
import type { Term } from '../../rdf/term.js';
import type { GraphScope } from '../../store/quads/graph-scope.js';
import type {
  Aggregate,
  Expression,
  Operand,
  Path,
  Service,
  Variable,
} from '../algebra/algebra.js';

export type Plan = Step[];

/** Where patterns are matched. */
export interface ActiveGraph {
  scope: GraphScope;
  /** After GRAPH: a variable to bind to the graph of each match, or the one graph's name. */
  name?: Operand;
}

/**
 * Variables that stand for constants: those that an EXISTS takes from outside. Each comes with the
 * variable that holds just the outside's value, which is itself unless that value may be missing.
 */
export type Parameters = ReadonlyMap<Variable, Variable>;

/** A plan that sees none of its input's variables but the parameters. It runs once for each of their values. */
export interface Independent {
  plan: Plan;
  parameters: Parameters;
  /** Plans with the same key give the same columns, so only the first to be needed runs. */
  reuse?: { key: string; columns: Variable[] };
  stage?: Stage;
}

/** A plan that runs once. See `parallel/stages.ts`. */
export interface Stage {
  number: number;
  /** Set where several threads may work on it. */
  split?: Split;
}

export interface Split {
  parts: number;
  /** Whether to request help before any part is timed. */
  isLong: boolean;
}

/** Another plan for an independent one, which gives only its solutions with some values of a variable. */
export interface Narrowing {
  variable: Variable;
  /** For more values, running the whole plan once is cheaper. */
  mostValues: number;
  /** Undefined where it looks no cheaper. */
  plan(values: Term[]): Plan | undefined;
}

export interface SortKey {
  variable: Variable;
  descending: boolean;
}

/** The numbers of a plan's parts that belong to one step. */
export interface Cut {
  first: number;
  count: number;
}

/** A batch of a lookup's matches: the probe of each, and a column for each of its variables. */
export interface Found {
  probes: Uint32Array;
  columns: Uint32Array[];
}

interface Steps {
  match: {
    subject: Operand;
    predicate: Operand;
    object: Operand;
    graph: ActiveGraph;
    method: MatchMethod;
    /** Set where its matches are cut into parts, for several threads. */
    cut?: Cut;
  };
  /** Joins with what an access path finds. */
  lookup: {
    /** For `explain`: the path, and what it looks for. */
    name: string;
    detail: string;
    needs: Variable[];
    variables: Variable[];
    /** `given` has a column of `size` probes for each of `needs`. Without needs there is one probe.
     * Nothing looks at the columns of `unread`, so they may hold zeros. */
    find(given: Uint32Array[], size: number, unread: Variable[]): Iterable<Found>;
  };
  path: {
    subject: Operand;
    path: Path;
    object: Operand;
    graph: ActiveGraph;
    parameters: Parameters;
    /** A triple pattern of its join has one of its ends in the same graph, so only the graph's nodes matter. */
    isAnchored?: boolean;
  };
  /** Joins with the names of the named graphs. */
  graphs: { variable: Variable };
  values: { variables: Variable[]; rows: (Term | null)[][] };
  service: { service: Service };
  /** No expression in a plan holds an EXISTS: an `exists` step has put its answer in a variable. */
  filter: { condition: Expression };
  /** Where the variable is bound already, keeps the solutions that agree with it. */
  extend: { variable: Variable; expression: Expression; sharesSolution?: boolean };
  /** Binds `key` to a term that all values equal to the expression's share. Drops a solution without a value. */
  'value-key': { expression: Expression; key: Variable };
  union: { branches: Plan[] };
  /** Runs the plan on the input, and keeps the solutions that it gives nothing for. */
  optional: { plan: Plan; binds: Variable[] };
  /** Keeps the solutions that the plan gives something for, or nothing; or binds a variable to which.
   * `given` has the variables that the input may bind. */
  exists: { plan: Plan; given: ReadonlySet<Variable>; outcome: 'keep' | 'drop' | Variable };
  'hash-join': Independent & { variables: Variable[]; shared: Variable[]; narrowing?: Narrowing };
  /** `graph` must agree too, but is no part of a solution's domain. */
  minus: Independent & { shared: Variable[]; graph?: Variable };
  // The rest see all of their input at once, so they stand only in a pipeline that starts from one solution.
  group: {
    plan: Plan;
    keys: Variable[];
    aggregates: Aggregate[];
    /** Its plan is split, and the threads' groups are merged here. */
    gathers?: boolean;
    /** Its plan is partitioned by one of the keys, so no group is in two parts. */
    isLocal?: boolean;
  };
  /** Keeps, for each key, the solutions with the greatest or least `operand`: overall, and with another `rival`. */
  extremes: { keys: Variable[]; operand: Expression; keepsGreatest: boolean; rival?: Variable };
  /** Runs the plan on a predicate's `sorted` objects from each of the `ends`, until it has given `limit` solutions. */
  'top-values': {
    plan: Plan;
    variable: Variable;
    predicate: number;
    sorted: Uint32Array;
    /** Whether each is the greatest. */
    ends: boolean[];
    limit: number;
  };
  /** Gives its input in parts, so that the solutions that agree in the variable are in the same. */
  partition: { variable: Variable; cut: Cut };
  /** Runs the plan, which is the start of its own, and gives the solutions in parts. */
  materialize: { plan: Plan; cut: Cut; stage?: Stage };
  /** Where the threads of a split plan meet. `reduce` is the next step, if a helper gains by taking it first. */
  gather: { reduce?: Step };
  /** Only the first `limit` solutions are of use. `isPaged`: a slice follows. */
  order: { keys: SortKey[]; limit?: number; isPaged: boolean };
  /** `isLocal`: its input is partitioned by one of the variables. */
  distinct: { variables: Variable[]; isLocal?: boolean };
  slice: { offset: number; limit?: number };
}

/** A scan has no input to join with; a merge join's comes sorted by the key; an index join's does not. */
export type MatchMethod = 'scan' | 'merge join' | 'index join';

export type StepOf<Type extends keyof Steps> = Steps[Type] & {
  type: Type;
  estimatedRows?: number;
  /** Variables that it may bind and no step before it can, so that those need not look for them. */
  introduces?: Variable[];
  /** The degree of freedom that the pattern had when its turn came. */
  dof?: number;
  /** Set where another pattern was next by degree of freedom, and counts showed it far dearer. */
  overruled?: boolean;
};

export type Step = { [Type in keyof Steps]: StepOf<Type> }[keyof Steps];
