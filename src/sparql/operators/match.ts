import { gather, repeat, rowsPassing } from '../../runtime/memory/buffers.js';
import { matchQuads, type Probes } from '../../store/match/match.js';
import type { Matches, Pace, QuadColumn, Wanted } from '../../store/match/matches.js';
import type { Part } from '../../store/match/parts.js';
import { isVariable, type Operand, type Variable } from '../algebra/algebra.js';
import { inBatches, pick, splitByBound, Table, type Batch } from '../batch.js';
import type { ParallelRun } from '../parallel/parallel-run.js';
import type { Cut, StepOf } from '../planner/plan.js';
import type { Constant } from '../planner/planning.js';
import type { Live, Operator, Runtime } from './operator.js';
import { weighed, WEIGHT } from './modifiers/weights.js';

const FIRST_BATCH = 32;
const MOST_PROBES = 1 << 12;

interface Place {
  position: QuadColumn;
  variable: Variable;
  slot: number;
  isLive: boolean;
}

/** What becomes of a batch: the columns that it keeps, those it gains, and those that must agree. */
interface Layout {
  wanted: Wanted;
  carried: number[];
  bound: Place[];
  twins: Place[];
}

/** Joins with one triple pattern: each solution of a batch is a probe into the store. */
export function match(step: StepOf<'match'>, live: Live, runtime: Runtime): Operator {
  return new Match(step, live, runtime);
}

class Match implements Operator {
  readonly reads: Variable[];
  private readonly places: Place[] = [];
  private readonly placeSlots: number[];
  private readonly liveSlots: number[];
  private readonly weightSlot: number | undefined;
  private readonly pace: Pace;
  private readonly parallel: ParallelRun;
  /** Each is absent for a variable. */
  private readonly subject: Constant | undefined;
  private readonly predicate: Constant | undefined;
  private readonly object: Constant | undefined;

  constructor(
    private readonly step: StepOf<'match'>,
    live: Live,
    private readonly runtime: Runtime,
  ) {
    const place = (position: QuadColumn, operand: Operand): Constant | undefined => {
      if (!isVariable(operand)) return runtime.constant(operand);
      this.places.push({
        position,
        variable: operand,
        slot: runtime.slot(operand),
        isLive: live.has(operand),
      });
      return undefined;
    };
    this.subject = place('subjects', step.subject);
    this.predicate = place('predicates', step.predicate);
    this.object = place('objects', step.object);
    const { name } = step.graph;
    if (name && isVariable(name)) place('graphs', name);
    this.reads = this.places.map(({ variable }) => variable);
    this.placeSlots = this.places.map(({ slot }) => slot);
    this.liveSlots = runtime.slots(live);
    this.weightSlot = live.has(WEIGHT) ? runtime.slot(WEIGHT) : undefined;
    this.parallel = runtime.parallel;
    const { batchSize, mayStopEarly } = runtime;
    this.pace = {
      rows: mayStopEarly ? Math.min(FIRST_BATCH, batchSize) : batchSize,
      most: batchSize,
    };
  }

  run(input: Iterable<Batch>): Iterable<Batch> {
    return this.step.cut ? this.joinInParts(input, this.step.cut) : this.join(input);
  }

  /** Threads agree on the parts of one batch of probes, in whatever order its rows are, but not of several. */
  private *joinInParts(input: Iterable<Batch>, cut: Cut): Generator<Batch> {
    const { batchSize } = this.runtime;
    const table = Table.of(input, [...new Set([...this.liveSlots, ...this.placeSlots])]);
    if (table.size === 0) return;
    for (const part of this.parallel.parts(cut)) {
      if (table.size <= MOST_PROBES) yield* this.join([table], part);
      else if (part.index === 0) yield* this.join(inBatches(table, batchSize));
    }
  }

  private *join(input: Iterable<Batch>, part?: Part): Generator<Batch> {
    const { tensor } = this.runtime;
    for (const mixed of input) {
      for (const batch of splitByBound(mixed, this.placeSlots)) {
        const probes = this.probesOf(batch);
        if (hasParts(probes)) probes.part = part;
        else if (part?.index) continue;
        const layout = this.layoutOf(batch);
        for (const matches of matchQuads(
          tensor,
          probes,
          this.step.graph.scope,
          layout.wanted,
          this.pace,
        )) {
          const joined = solutionsOf(batch, matches, layout);
          if (matches.counts) yield* weighed(joined, this.weightSlot!, matches.counts);
          else if (joined.size > 0) yield joined;
        }
      }
    }
  }

  private probesOf({ size, columns }: Batch): Probes {
    const probes: Probes = {
      size,
      subjects: this.subject && repeat(this.subject.id, size),
      predicates: this.predicate?.id,
      objects: this.object && repeat(this.object.id, size),
      graphs: undefined,
      part: undefined,
    };
    for (const { position, slot } of this.places) probes[position] = columns[slot];
    return probes;
  }

  private layoutOf({ columns }: Batch): Layout {
    const free = this.places.filter(({ slot }) => !columns[slot]);
    const twins = free.filter((a) => free.some((b) => a !== b && a.slot === b.slot));
    const bound = free.filter(({ isLive }) => isLive);
    const carried = this.liveSlots.filter((slot) => columns[slot]);
    const wanted: Wanted = {
      probes: carried.length > 0,
      subjects: false,
      predicates: false,
      objects: false,
      graphs: false,
      counts:
        this.weightSlot !== undefined && twins.length === 0 && bound.length + carried.length > 0,
    };
    for (const { position } of bound) wanted[position] = true;
    for (const { position } of twins) wanted[position] = true;
    return { wanted, carried, bound, twins };
  }
}

function solutionsOf(batch: Batch, matches: Matches, { carried, bound, twins }: Layout): Batch {
  const rows = twins.length > 0 ? rowsAgreeing(matches, twins) : undefined;
  const kept = (ids: Uint32Array) => (rows ? gather(ids, rows) : ids);
  const columns = carried.length > 0 ? pick(batch, kept(matches.probes), carried).columns : [];
  for (const { slot, position } of bound) columns[slot] = kept(matches[position]);
  return { size: rows?.length ?? matches.size, columns };
}

function hasParts({ subjects, predicates, objects }: Probes): boolean {
  return predicates === undefined ? !subjects && !objects : !subjects || !objects;
}

/** For a variable that occurs twice in the pattern. */
function rowsAgreeing(matches: Matches, twins: Place[]): Uint32Array {
  const firsts = twins.map(({ slot }) => twins.find((twin) => twin.slot === slot)!);
  return rowsPassing(matches.size, (row) =>
    twins.every(({ position }, i) => matches[position][row] === matches[firsts[i].position][row]),
  );
}
