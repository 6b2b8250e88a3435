/**
 * Code that few requests need, and that they reach deep inside synchronous work, where nothing can
 * await an import. Its first use ends that work, which `loadingOnDemand` begins anew once the code is
 * there. So work must ask for it before it has any effect, as parsing and planning do.
 */

/** No failure of a request: whoever catches errors on its way must let it pass. */
class NotLoaded extends Error {
  constructor(readonly loading: Promise<unknown>) {
    super('This needs code that is loaded on demand, so it must run in loadingOnDemand().');
  }
}

export class OnDemand<Code extends object> {
  private code: Code | undefined;

  constructor(private readonly importCode: () => Promise<Code>) {}

  async load(): Promise<Code> {
    return (this.code ??= await this.importCode());
  }

  /** If the code is not there, this starts to load it, and throws. */
  get(): Code {
    if (this.code) return this.code;
    const loading = this.load();
    // Inline work does not wait for it, and leaves its request to a worker.
    loading.catch(() => {});
    throw new NotLoaded(loading);
  }
}

/** Runs `work` again for each piece of code that it lacks. */
export async function loadingOnDemand<Result>(work: () => Result): Promise<Awaited<Result>> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.loading;
    }
  }
}
