/** The queries behind a resource's page. */
import { select } from '../api/sparql.js';
import { UNION, searchFor, type Settings } from '../query/settings.js';
import { isTripleTerm, literalOf, type Term } from '../terms/term.js';
import { PAGE_SIZE } from '../widgets/pager.js';

/** Where in a quad the resource stands, by the variable that it replaces. */
export type Role = 's' | 'p' | 'o' | 'g';

export interface Selection extends Settings {
  dataset: string;
  resource: Term;
  role: Role;
}

export interface Statement {
  triple: Term[];
  /** Empty for the default graph, whatever the scope makes of that. */
  graph: Term;
  isInferred: boolean;
}

/** Without a scope, each graph is read by itself. */
function patternOf({ resource, role, scope }: Selection, property = '?p', before = ''): string {
  const terms = { s: '?s', p: property, o: '?o', [role]: resource };
  const triple = `${terms.s} ${terms.p} ${terms.o}`;
  if (role === 'g') return `${before} GRAPH ${resource} { ${triple} }`;
  if (scope) return `${before} ${triple}`;
  return `{ ${before} ${triple} } UNION { ${before} GRAPH ?g { ${triple} } }`;
}

/** The server's own timeout holds, since a first read with reasoning may take long. */
export function ask(selection: Selection, query: string, signal: AbortSignal): Promise<Term[][]> {
  const search = {
    'union-default-graph': String(selection.scope === UNION),
    ...searchFor(selection),
  };
  return select(selection.dataset, query, signal, search);
}

/** The number of statements for each property, the most used first. */
export async function countsOf(
  selection: Selection,
  signal: AbortSignal,
): Promise<Map<Term, number>> {
  const pattern = patternOf(selection);
  const query =
    selection.role === 'p'
      ? `SELECT (${selection.resource} AS ?p) (COUNT(*) AS ?n) { ${pattern} }`
      : `SELECT ?p (COUNT(*) AS ?n) { ${pattern} } GROUP BY ?p ORDER BY DESC(?n) ?p`;
  const rows = await ask(selection, query, signal);
  return new Map(rows.map(([property, count]) => [property, Number(literalOf(count).text)]));
}

export async function statementsOf(
  selection: Selection,
  { property, page, mayReason }: { property?: Term; page: number; mayReason: boolean },
  signal: AbortSignal,
): Promise<Statement[]> {
  const { role, resource } = selection;
  const order = role === 'g' ? '?s ?p ?o' : '?g ?p ?s ?o';
  const head = 'SELECT ?s ?p ?o ?g';
  const slice = `ORDER BY ${order} LIMIT ${PAGE_SIZE} OFFSET ${page * PAGE_SIZE}`;
  const rows = await ask(
    selection,
    `${head} { ${patternOf(selection, property)} } ${slice}`,
    signal,
  );

  let asserted: Set<string> | undefined;
  if (mayReason && rows.length > 0) {
    // No query can name a blank node, so all that stand in its place are fetched.
    const named = (term: Term) =>
      !term || term.startsWith('_:') || isTripleTerm(term) ? 'UNDEF' : term;
    const tuples = new Set(rows.map((row) => `(${row.slice(0, 3).map(named).join(' ')})`));
    const pattern = patternOf(
      selection,
      property,
      `VALUES (?s ?p ?o) { ${[...tuples].join(' ')} }`,
    );
    const found = await ask({ ...selection, reasoning: 'none' }, `${head} { ${pattern} }`, signal);
    asserted = new Set(found.map((row) => row.join(' ')));
  }
  return rows.map((row) => ({
    triple: [row[0] || resource, row[1] || (property ?? resource), row[2] || resource],
    graph: role === 'g' ? resource : row[3],
    isInferred: asserted !== undefined && !asserted.has(row.join(' ')),
  }));
}
