/** The values that an analytic gave, as queries on a job's result. */
import { request } from '../../api/request.js';
import type { Job, Schema, Step } from '../../api/shapes.js';
import { isWritable } from '../../terms/lookup.js';
import type { Names } from '../../terms/names.js';
import { isLiteral, literalOf, type Term } from '../../terms/term.js';

const NAMESPACE = 'urn:quadcube:';

export const CELL = 'Cell';

/** An analytic says that it writes to a property of its own name. */
export const isAnalytic = (name: string, schema: Schema | undefined): boolean =>
  schema?.properties?.property?.description?.includes(NAMESPACE + name) ?? false;

export interface Ranking {
  /** Of the columns. The second is the figure. */
  headings: string[];
  isAscending: boolean;
  /** Matches each value that has the step's property. */
  pattern: string;
  /** Gives the rows, in no order. */
  select: string;
  /** Sorts rows with equal figures. */
  ties: string;
}

export function rankingOf(step: Step, names: Names): Ranking {
  const { operator } = step;
  const term = (key: string, fallback: string) =>
    `<${typeof step[key] === 'string' ? expanded(step[key], names) : NAMESPACE + fallback}>`;
  const perCell = step.per !== undefined;
  const graph = perCell ? '?cell' : term('graph', 'analytics');
  const [cell, cellHeading] = perCell ? ['?cell', [CELL]] : ['', []];
  const property = term('property', operator);
  const pattern = `GRAPH ${graph} { ?node ${property} ?value }`;
  const common = { pattern, isAscending: false, ties: `?node ${cell}` };
  if (operator === 'components') {
    const members = `GRAPH ${graph} { ?member ${property} ?node }`;
    const select = `SELECT ?node (COUNT(*) AS ?value) ${cell} { ${members} } GROUP BY ?node ${cell}`;
    return { ...common, select, headings: ['Component of', 'Nodes', ...cellHeading] };
  }
  if (operator === 'shortest-paths') {
    const previous = `OPTIONAL { GRAPH ${graph} { ?node <${NAMESPACE}previous> ?previous } }`;
    const select = `SELECT ?node ?value ?previous ${cell} { ${pattern} ${previous} }`;
    const headings = ['Node', step.weight ? 'Distance' : 'Hops', 'Reached from', ...cellHeading];
    return { ...common, select, headings, isAscending: true };
  }
  const select = `SELECT ?node ?value ${cell} { ${pattern} }`;
  return { ...common, select, headings: ['Node', operator, ...cellHeading] };
}

/** An IRI as the job's steps may write it. The server has accepted it by now. */
function expanded(text: string, { prefixes }: Names): string {
  const [, bracketed, prefix, local] = /^<(.*)>$|^([^:]*):(?!\/\/)(.*)$/s.exec(text) ?? [];
  const iri = bracketed ?? (Object.hasOwn(prefixes, prefix) ? prefixes[prefix] + local : text);
  return isWritable(iri) ? iri : encodeURI(iri);
}

/** TSV may write a number bare. */
export const lexicalOf = (term: Term) => (isLiteral(term) ? literalOf(term).text : term);

export const sorted = ({ select, ties }: Ranking, isAscending: boolean) =>
  `${select} ORDER BY ${isAscending ? 'ASC' : 'DESC'}(?value) ${ties}`;

export function askResult({ id }: Job, query: string, format: string, signal: AbortSignal) {
  return request(`jobs/${id}/result`, { search: { query, format }, signal });
}

export async function rowsOf(job: Job, query: string, signal: AbortSignal): Promise<Term[][]> {
  const lines = (await (await askResult(job, query, 'tsv', signal)).text()).split('\n');
  return lines.slice(1, -1).map((line) => line.split('\t'));
}
