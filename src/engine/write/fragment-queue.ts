import type { Fragment } from '../../store/change/fragment.js';

/** Fragments are made in parallel, and taken in the order they were begun, so that ids do not depend on timing. */
export class FragmentQueue {
  private readonly inFlight: Promise<void>[] = [];
  private taken: Promise<void> = Promise.resolve();

  constructor(
    private readonly workers: number,
    private readonly take: (fragment: Fragment) => Promise<void>,
  ) {}

  /**
   * `unpack` is called in turn, and may refuse what `work` gave by throwing. Resolves when there is
   * room for more work, which bounds the memory of the fragments that wait.
   */
  async add<Work>(
    work: Promise<Work>,
    unpack: (work: Work) => Fragment | undefined,
  ): Promise<void> {
    // A failure surfaces in its turn, through `taken`; until then it must not count as unhandled.
    work.catch(() => {});
    this.taken = this.taken.then(async () => {
      const fragment = unpack(await work);
      if (fragment) await this.take(fragment);
    });
    this.taken.catch(() => {});
    this.inFlight.push(this.taken);
    if (this.inFlight.length > this.workers + 1) await this.inFlight.shift();
  }

  drain(): Promise<void> {
    return this.taken;
  }
}
