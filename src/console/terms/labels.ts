import { AS_STORED, select } from '../api/sparql.js';
import { Changes } from '../widgets/changes.js';
import { iriOf, literalOf, type Term } from './term.js';

/** The local names of the properties that give labels, the best first, as `/search` has them. */
const PROPERTIES = ['preflabel', 'label', 'name', 'title', 'altlabel', 'alternatename'];
const BATCH = 500;
/** What SPARQL allows between angle brackets. */
const WRITABLE = /^[^\p{Cc} <>"{}|^`\\]+$/u;

export const isWritable = (iri: string) => WRITABLE.test(iri);

/** The labels of one state of a dataset. Those that are asked for together are fetched together. */
export class Labels {
  readonly changes = new Changes();
  private readonly found = new Map<string, { text: string; rank: number }>();
  private readonly asked = new Set<string>();
  private readonly waiting: string[] = [];
  private isFetching = false;

  constructor(private readonly dataset: string) {}

  /** Undefined until it has arrived, and where there is none. */
  of(iri: string): string | undefined {
    return this.found.get(iri)?.text;
  }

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
        for (const row of await select(this.dataset, queryFor(iris), undefined, AS_STORED))
          this.offer(row);
        this.changes.tell();
      } catch {
        // The IRIs stand in for their labels, which the next wish asks for again.
        for (const iri of iris) this.asked.delete(iri);
      }
    }
    this.isFetching = false;
  }

  private offer([subject, property, label]: Term[]): void {
    const { text, language = '' } = literalOf(label);
    const local = /[^/#:]*$/.exec(iriOf(property))![0].toLowerCase();
    const rank = rankOf(language) * PROPERTIES.length + PROPERTIES.indexOf(local);
    const best = this.found.get(iriOf(subject));
    const isBetter = !best || rank < best.rank || (rank === best.rank && text < best.text);
    if (text.trim() && isBetter) this.found.set(iriOf(subject), { text, rank });
  }
}

function queryFor(iris: string[]): string {
  const subjects = `VALUES ?s { ${iris.map((iri) => `<${iri}>`).join(' ')} }`;
  return `SELECT DISTINCT ?s ?p ?label {
    { ${subjects} ?s ?p ?label } UNION { ${subjects} GRAPH ?g { ?s ?p ?label } }
    FILTER (REGEX(STR(?p), "[/#:](${PROPERTIES.join('|')})$", "i"))
    FILTER (isLiteral(?label))
  }`;
}

/** The reader's languages in their order, then English, no language, and any other. */
function rankOf(language: string): number {
  const tag = language.toLowerCase();
  const wanted = [...navigator.languages, 'en', ''].map((each) => each.toLowerCase());
  const base = (each: string) => each.split('-')[0];
  const place = wanted.findIndex((each) => base(each) === base(tag));
  if (place < 0) return 3 * wanted.length;
  return 3 * place + (tag === wanted[place] ? 0 : tag === base(tag) ? 1 : 2);
}
