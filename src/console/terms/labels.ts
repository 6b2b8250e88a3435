import { AS_STORED, select } from '../api/sparql.js';
import { Lookup, listed } from './lookup.js';
import { iriOf, literalOf, type Term } from './term.js';

/** The local names of the properties that give labels, the best first, as `/search` has them. */
const PROPERTIES = ['preflabel', 'label', 'name', 'title', 'altlabel', 'alternatename'];

/** The labels of one state of a dataset, each in the language that suits the reader best. */
export class Labels extends Lookup {
  private readonly found = new Map<string, { text: string; rank: number }>();

  constructor(private readonly dataset: string) {
    super();
  }

  /** Undefined until it has arrived, and where there is none. */
  of(iri: string): string | undefined {
    return this.found.get(iri)?.text;
  }

  protected async fetch(iris: string[]): Promise<void> {
    for (const row of await select(this.dataset, queryFor(iris), undefined, AS_STORED))
      this.offer(row);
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
  const subjects = `VALUES ?s { ${listed(iris)} }`;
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
