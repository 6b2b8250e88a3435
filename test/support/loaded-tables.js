/** For tests of how tables become RDF. */
import { answerOf } from './library.js';

export const BASE = 'http://quadcube.invalid/';

/** Sources, from contents by file name. */
export const files = (contents) =>
  Object.entries(contents).map(([name, content]) => ({ name, content }));

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

const shorten = (term) =>
  term
    .replace(`<${BASE}`, '<')
    .replace(/^"(.*)"\^\^<.*#(integer|decimal)>$/, '$1')
    .replace(/\^\^<.*#(\w+)>$/, '^^$1');

/** The sorted rows of a query over all graphs, which may use the dataset's prefixes. */
export async function rowsOf(dataset, query) {
  const prefixes = {
    ...dataset.describe().prefixes,
    qc: 'urn:quadcube:',
    rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  };
  const rows = await answerOf(dataset, query, { prefixes, unionDefaultGraph: true });
  return rows.map((row) => Object.values(row).map(shorten).join(' ')).sort();
}

export async function exportOf(dataset) {
  const chunks = [];
  for await (const chunk of await dataset.export({ format: 'nquads' }))
    chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks).toString();
}

export const quadsOf = async (dataset) => (await exportOf(dataset)).split('\n').sort();
