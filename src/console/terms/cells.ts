import type { Cell, Cube } from '../api/shapes.js';
import { AS_STORED, select } from '../api/sparql.js';
import { Lookup, listed } from './lookup.js';
import { CKR, OLAP, RDF_TYPE, isGenerated, type Names } from './names.js';
import { iriOf, isIri } from './term.js';

export type NamedCell = Pick<Cell, 'iri' | 'coordinates' | 'module' | 'inferredModule'>;

const [HAS_MODULE, CLOSURE_OF] = [`${CKR}hasAssertedModule`, `${CKR}closureOf`];

/** Cells by their own IRIs and their modules'. Those beyond the cube's description are fetched. */
export class Cells extends Lookup {
  private readonly found = new Map<string, NamedCell>();

  constructor(
    private readonly dataset: string,
    private readonly names: Names,
    private readonly cube?: Cube,
  ) {
    super();
    for (const cell of cube?.cells ?? []) this.add(cell);
  }

  of(iri: string): NamedCell | undefined {
    return this.found.get(iri);
  }

  /** For a cell or module whose IRI is generated, and so says nothing. */
  label(iri: string): string | undefined {
    const cell = this.of(iri);
    const members = cell && isGenerated(iri) ? Object.values(cell.coordinates) : [];
    if (!cell || members.length === 0) return undefined;
    const name = members.map((member) => this.names.short(member)).join(' · ');
    if (iri === cell.iri) return name;
    return `${iri === cell.module ? 'graph' : 'inferred graph'} of ${name}`;
  }

  override want(iris: Iterable<string>): void {
    if (this.cube && this.cube.cellCount > this.cube.cells.length)
      super.want([...iris].filter((iri) => !this.found.has(iri)));
  }

  protected async fetch(iris: string[]): Promise<void> {
    // Modules that the meta graphs do not name go by their cell's IRI.
    const candidates = [
      ...new Set([...iris, ...iris.map((iri) => iri.replace(/-(mod|inf)$/, ''))]),
    ];
    const query = `SELECT DISTINCT ?cell ?p ?o FROM <${CKR}global> FROM <ckr:global-inf> {
      { VALUES ?cell { ${listed(candidates)} } } UNION
      { VALUES ?module { ${listed(iris)} } ?cell <${HAS_MODULE}>|^<${CLOSURE_OF}> ?module }
      { ?cell ?p ?o } UNION { ?o <${CLOSURE_OF}> ?cell BIND (<${CLOSURE_OF}> AS ?p) }
    }`;
    const described = new Map<string, Map<string, string>>();
    for (const row of await select(this.dataset, query, undefined, AS_STORED)) {
      const [cell, property, value] = row.map((term) => (isIri(term) ? iriOf(term) : term));
      if (property === RDF_TYPE && value !== `${OLAP}Cell`) continue;
      described.set(cell, (described.get(cell) ?? new Map<string, string>()).set(property, value));
    }
    for (const [iri, values] of described) {
      if (!values.has(RDF_TYPE) && !values.has(HAS_MODULE)) continue;
      const dimensions = this.cube!.dimensions.filter(({ iri }) => values.has(iri));
      this.add({
        iri,
        coordinates: Object.fromEntries(dimensions.map(({ iri }) => [iri, values.get(iri)!])),
        module: values.get(HAS_MODULE) ?? `${iri}-mod`,
        inferredModule: values.get(CLOSURE_OF) ?? `${iri}-inf`,
      });
    }
  }

  private add(cell: NamedCell): void {
    for (const iri of [cell.iri, cell.module, cell.inferredModule]) this.found.set(iri, cell);
  }
}
