/** The columns of a cube's facts or, where they are no table, the properties and classes in its cells. */
import type { Cube } from '../api/shapes.js';
import { AS_STORED, select } from '../api/sparql.js';
import { CKR, RDF_TYPE, shortName, type Names } from '../terms/names.js';
import { iriOf, isIri, literalOf } from '../terms/term.js';

export interface Property {
  /** As a table's request spells it. */
  id: string;
  title: string;
  group: string;
  isNumeric?: boolean;
}

export interface Properties {
  paths: Property[];
  classes: Property[];
}

/** As much as is needed of what a dataset stores about a table that was loaded. */
interface StoredTable {
  name: string;
  columns: { header: string; type: string; link?: string }[];
}

const NUMERIC = ['integer', 'decimal', 'double'];

export async function propertiesOf(
  dataset: string,
  { facts, cellCount }: Cube,
  names: Names,
  signal: AbortSignal,
): Promise<Properties> {
  if (cellCount === 0) return { paths: [], classes: [] };
  if (typeof facts === 'string') {
    const stated = '?s <urn:quadcube:table> ?table';
    const query = `SELECT DISTINCT ?table { { ${stated} } UNION { GRAPH ?g { ${stated} } } }`;
    const rows = await select(dataset, query, signal, AS_STORED);
    const tables = rows.map(([term]) => JSON.parse(literalOf(term).text) as StoredTable);
    return { paths: columnsOf(tables, facts), classes: [] };
  }

  const mostUsed = async (pattern: string, filter = '') => {
    const query = `SELECT ?x (COUNT(*) AS ?n) {
      GRAPH ?g { ${pattern} } FILTER (?g != <${CKR}global>) ${filter}
    } GROUP BY ?x ORDER BY DESC(?n) ?x`;
    const terms = (await select(dataset, query, signal, AS_STORED)).map(([term]) => term);
    return terms.filter(isIri).map(iriOf);
  };
  const [all, numeric, classes] = await Promise.all([
    mostUsed('?s ?x ?o'),
    mostUsed('?s ?x ?o', 'FILTER (isNumeric(?o))'),
    facts ? [] : mostUsed('?s a ?x'),
  ]);
  const offered = (iris: string[], group: string) => {
    const uses = new Map<string, number>();
    for (const name of iris.map(shortName)) uses.set(name, (uses.get(name) ?? 0) + 1);
    return iris.map((iri) => ({
      id: names.inQuery(iri),
      title: uses.get(shortName(iri)) === 1 ? shortName(iri) : names.inQuery(iri),
      group,
      isNumeric: numeric.includes(iri),
    }));
  };
  const properties = all.filter((iri) => iri !== RDF_TYPE);
  return { paths: offered(properties, 'properties'), classes: offered(classes, 'classes') };
}

/** The facts' own columns, and then those of the tables that they link to. */
function columnsOf(tables: StoredTable[], facts: string): Property[] {
  const columns = (name?: string) => tables.find((table) => table.name === name)?.columns ?? [];
  const offered = (name: string | undefined, start: string, group: string) =>
    columns(name).map(({ header, type, link }) => ({
      id: start + header,
      title: start + header,
      group,
      isNumeric: !link && NUMERIC.includes(type),
    }));
  return [
    ...offered(facts, '', `columns of ${facts}`),
    ...columns(facts).flatMap(({ header, link }) =>
      offered(link, `${header}/`, `${link} by ${header}`),
    ),
  ];
}
