/** What the stages of one query share on one thread: the helpers, and each other's solutions. */
import { workClock } from '../../runtime/clock.js';
import { mapIds, sharedCopy } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TermTable, type TermTableData } from '../../store/dictionary/term-table.js';
import type { Batch } from '../batch.js';
import type { HelpRequest, Team } from './team.js';

/** Turns another thread's ids into this one's. */
export type Adopt = (ids: Uint32Array) => Uint32Array;

/** `terms` is the other thread's overlay. */
export function adopterOf(terms: TermTableData | undefined, { overlay }: Dictionary): Adopt {
  if (!terms || terms.count === 0) return (ids) => ids;
  const { firstId } = terms;
  const own = overlay.adoptAll(new TermTable(terms));
  return (ids) => mapIds(ids, (id) => (id < firstId ? id : own[id - firstId]));
}

const mapColumns = ({ size, columns }: Batch, map: Adopt): Batch => ({
  size,
  columns: columns.map((ids) => ids && map(ids)),
});

export class Coordinator {
  readonly now: Date;
  /** By key. Their columns are by position, and not by slot. */
  private readonly kept = new Map<string, Batch>();
  /** Those that have been copied for helpers. */
  private readonly handed = new Map<string, Batch>();
  private adopt: Adopt | undefined;
  private digest: string | undefined;
  private keptMs = 0;
  private holder: object | undefined;

  constructor(
    readonly dictionary: Dictionary,
    private readonly digestPlan: () => string,
    readonly team?: Team,
    readonly helpRequest?: HelpRequest,
  ) {
    this.now = helpRequest?.now ?? new Date();
  }

  /** For a helper. Its plan can differ, as where the leader planned before an index was there. */
  get hasLeadersPlan(): boolean {
    return this.digestPlan() === this.helpRequest!.plan;
  }

  /** The solutions that are kept under the key: found before, or by the leader, or else now. */
  solutions(key: string, find: () => Batch): Batch {
    let table = this.kept.get(key);
    if (table) return table;
    const given = this.helpRequest?.inputs.get(key);
    const [started, keptMs] = [workClock(), this.keptMs];
    table = given
      ? mapColumns(given, (this.adopt ??= adopterOf(this.helpRequest!.terms, this.dictionary)))
      : find();
    this.keptMs = keptMs + workClock() - started;
    this.kept.set(key, table);
    return table;
  }

  /** A clock, in milliseconds, by which a stage sees no time pass while one inside it runs. */
  ownTime(): number {
    return workClock() - this.keptMs;
  }

  /**
   * Helpers serve one stage from its first request to its end. Other stages meanwhile run on the leader
   * alone, and so add up their floats as a helper does that has to repeat them.
   */
  reserve(stage: object): boolean {
    return (this.holder ??= stage) === stage;
  }

  release(stage: object): void {
    if (this.holder === stage) this.holder = undefined;
  }

  /** What helpers must know for a stage that reads the solutions under these keys. */
  briefing(keys: string[]): Pick<HelpRequest, 'now' | 'plan' | 'inputs' | 'terms'> {
    const { kept, handed, dictionary, now } = this;
    const inputs = new Map<string, Batch>();
    for (const key of keys.filter((one) => kept.has(one))) {
      if (!handed.has(key)) handed.set(key, mapColumns(kept.get(key)!, sharedCopy));
      inputs.set(key, handed.get(key)!);
    }
    const terms = inputs.size > 0 ? dictionary.overlay.data : undefined;
    return { now, plan: (this.digest ??= this.digestPlan()), inputs, terms };
  }
}
