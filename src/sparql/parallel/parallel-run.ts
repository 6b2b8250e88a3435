/**
 * One stage on several threads. Its leader takes parts one after another and, if they are many or
 * prove slow, calls in helpers. Those plan the same query and, if they get the same plan, claim parts
 * from the same counter, and each contribute what they found.
 * Where that is much, they come for several rounds. The leader never waits
 * for a helper that has claimed nothing.
 */
import type { Part } from '../../store/match/parts.js';
import type { Batch } from '../batch.js';
import type { Cut, Split, Stage } from '../planner/plan.js';
import { adopterOf, type Adopt, type Coordinator } from './coordinator.js';
import {
  DISMISSED,
  FULL,
  NEXT_PART,
  type Contribution,
  type HelpRequest,
  type Team,
} from './team.js';

export class ParallelRun {
  /** Once a split stage is compiled: the steps that a helper runs. */
  helperSteps: ((input: Iterable<Batch>) => Iterable<Batch>) | undefined;
  /** The keys of the inner stages that it reads. */
  readonly inputs: string[] = [];
  /** The number of the part that this thread is working on. */
  current = -1;
  /** The number of the part that this thread has claimed and not yet done. */
  private claimed: number | undefined;
  /** The parts that this thread has taken, or been given the results of. */
  private settled = 0;
  private counter: Int32Array = new Int32Array(3);
  private helpersAreOut = false;
  private readonly received: Contribution[] = [];
  /** What a helper has to contribute. */
  private found: unknown;
  /** When the leader began, and when it last requested help. */
  private started = 0;
  private requestedAt = 0;
  /**
   * In milliseconds: how long the first part took, with the tables that it built, and how long the
   * last round took.
   */
  private setUp: number | undefined;
  private round: number | undefined;
  private readonly split: Split | undefined;
  private team: Team | undefined;
  /** Set where this thread has come to help with this stage. */
  private readonly helpRequest: HelpRequest | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly coordinator: Coordinator,
  ) {
    const { team, helpRequest } = coordinator;
    this.split = stage.split;
    this.team = team;
    if (helpRequest?.stage !== stage.number) return;
    this.helpRequest = helpRequest;
    this.counter = helpRequest.counter;
  }

  get isHelper(): boolean {
    return this.helpRequest !== undefined;
  }

  /** With the one that this thread is working on. It is 1 outside of a part. */
  get partsLeft(): number {
    return this.split ? Math.max(1, this.count - (this.claimed ?? Infinity)) : 1;
  }

  /** The parts of one cut that fall to this thread. Cuts are asked for in the order of their numbers. */
  *parts({ first, count }: Cut): Generator<Part> {
    for (; (this.claimed ??= this.claim()) < first + count; this.claimed = undefined) {
      // A cut with no input is passed over by every thread.
      if (this.claimed < first) continue;
      this.current = this.claimed;
      yield { index: this.claimed - first, count };
    }
  }

  /** For a thread that cannot make the parts. A leader then does all the work, whatever helpers have done. */
  giveUp(): void {
    if (this.helpersAreOut) Atomics.store(this.counter, NEXT_PART, this.count);
    this.helpersAreOut = false;
    this.team = undefined;
  }

  /** A helper reports how many rows it has to contribute. Too many end the round. */
  holds(rows: number): void {
    if (rows >= this.helpRequest!.mostRows) Atomics.store(this.counter, FULL, 1);
  }

  contribute(found: unknown): void {
    this.found = found;
  }

  get contribution(): Contribution {
    const terms = this.coordinator.dictionary.overlay.data;
    return { parts: this.settled, terms, found: this.found };
  }

  /**
   * The leader takes the contributions of the rounds that are over. With `isDone` it has no part
   * left, and waits for the last round.
   */
  *contributions<Found>(isDone: boolean): Generator<[Found, Adopt]> {
    if (isDone) {
      this.recall();
      this.coordinator.release(this);
    }
    for (const { terms, found } of this.received.splice(0))
      yield [found as Found, adopterOf(terms, this.coordinator.dictionary)];
  }

  /** Holds the stage's results back while helpers are out: a leader that has given some may be paused. */
  *hold(batches: Iterable<Batch>): Generator<Batch> {
    this.started = this.coordinator.ownTime();
    if (this.team && this.split?.isLong) this.requestHelp(this.team);
    const held: Batch[] = [];
    let rows = 0;
    for (const batch of batches) {
      held.push(batch);
      if (this.helpersAreOut && (rows += batch.size) < this.team!.mostRows) continue;
      this.recall();
      yield* held.splice(0);
      rows = 0;
    }
    yield* held;
  }

  private get count(): number {
    return this.split?.parts ?? Infinity;
  }

  private claim(): number {
    const isFirst = this.settled === 0;
    const isSet = (word: number) => Atomics.load(this.counter, word) !== 0;
    if (this.isHelper && !isFirst && (isSet(FULL) || isSet(DISMISSED))) return Infinity;
    if (this.helpersAreOut && isSet(FULL)) this.recall();
    const number = Atomics.add(this.counter, NEXT_PART, 1);
    if (number >= this.count) return Infinity;
    this.settled++;
    if (!isFirst && this.team && this.split) this.considerHelp(this.team, number);
    return number;
  }

  private considerHelp(team: Team, number: number): void {
    const elapsed = this.coordinator.ownTime() - this.started;
    this.setUp ??= elapsed;
    if (this.helpersAreOut || this.received.length > 0 || number + 1 === this.count) return;
    const outlook = (elapsed * (this.count - number)) / number;
    const { round = Infinity } = this;
    if (team.isWorthHelp(Math.min(outlook, round), round < Infinity ? this.setUp : 0))
      this.requestHelp(team);
  }

  private requestHelp(team: Team): void {
    if (!this.coordinator.reserve(this)) return;
    const counter = new Int32Array(new SharedArrayBuffer(this.counter.byteLength));
    counter.set(this.counter);
    this.counter = counter;
    this.helpersAreOut = true;
    this.requestedAt = this.coordinator.ownTime();
    const briefing = this.coordinator.briefing(this.inputs);
    team.requestHelp({ ...briefing, counter, mostRows: team.mostRows, stage: this.stage.number });
  }

  /** Takes the counter back, and waits for the parts that helpers have claimed from it. */
  private recall(): void {
    if (!this.helpersAreOut) return;
    this.round = this.coordinator.ownTime() - this.requestedAt;
    const claimed = Math.min(this.count, Atomics.exchange(this.counter, NEXT_PART, this.count));
    while (this.settled < claimed) {
      const contribution = this.team!.receive();
      this.settled += contribution.parts;
      if (contribution.parts > 0) this.received.push(contribution);
    }
    this.counter = Int32Array.of(claimed, 0, 0);
    this.helpersAreOut = false;
  }
}
