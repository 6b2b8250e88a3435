import { Changes } from '../widgets/changes.js';

const BATCH = 500;
/** What SPARQL allows between angle brackets. */
const WRITABLE = /^[^\p{Cc} <>"{}|^`\\]+$/u;

export const isWritable = (iri: string) => WRITABLE.test(iri);

export const listed = (iris: string[]) => iris.map((iri) => `<${iri}>`).join(' ');

/** Something to know of IRIs. Each is asked about once, with the others that are wanted by then. */
export abstract class Lookup {
  readonly changes = new Changes();
  private readonly asked = new Set<string>();
  private readonly waiting: string[] = [];
  private isFetching = false;

  protected abstract fetch(iris: string[]): Promise<void>;

  want(iris: Iterable<string>): void {
    for (const iri of iris) {
      if (!this.asked.has(iri) && isWritable(iri)) this.waiting.push(iri);
      this.asked.add(iri);
    }
    if (this.isFetching || this.waiting.length === 0) return;
    this.isFetching = true;
    setTimeout(() => void this.fetchWaiting());
  }

  /** One request at a time and the latest wishes first, since those are in sight. */
  private async fetchWaiting(): Promise<void> {
    while (this.waiting.length > 0) {
      const iris = this.waiting.splice(-BATCH);
      try {
        await this.fetch(iris);
        this.changes.tell();
      } catch {
        // The IRIs are shown as they are, and the next wish asks again.
        for (const iri of iris) this.asked.delete(iri);
      }
    }
    this.isFetching = false;
  }
}
