import type { Work } from '../../operator.js';
import type { WarningKind } from './messages.js';
import type { Aggregate } from './resolve.js';

type Kind = (aggregate: Aggregate) => WarningKind;

/** Counts the cases of one aggregate's warnings, without making an object for each. */
export class WarningCounts {
  private readonly cases = new Map<Kind, { count: number; example: number }>();

  constructor(
    private readonly work: Work,
    private readonly aggregate: Aggregate,
  ) {}

  /** `example` is a term's id. */
  count(kind: Kind, example: number): void {
    const known = this.cases.get(kind);
    if (known) known.count++;
    else this.cases.set(kind, { count: 1, example });
  }

  report(): void {
    const { work, aggregate } = this;
    for (const [kind, { count, example }] of this.cases) {
      work.warn({ ...kind(aggregate), count, example: work.builder.dictionary.term(example) });
    }
  }
}
