import { collect, datasetWith } from './library.js';

/** Sources from `{ name: rows }`, where the first row is the header. */
export function csvFiles(tables) {
  const cell = (value) => `"${String(value).replaceAll('"', '""')}"`;
  return Object.entries(tables).map(([name, rows]) => ({
    name: `${name}.csv`,
    content: rows.map((row) => `${row.map(cell).join(',')}\n`).join(''),
  }));
}

export const rowsOf = (header, count, row) => [
  header,
  ...Array.from({ length: count }, (_, i) => row(i)),
];

/** A suggestion, and the tables of the cube that its text builds unedited, each row as a line. */
export async function suggested(database, sources) {
  const dataset = await datasetWith(database);
  const suggestion = await dataset.suggestCube(sources);
  const load = await dataset.load(sources, {
    cube: { name: 'cube.yaml', content: suggestion.text },
  });
  const table = async (by, measures) => {
    const { variables, solutions } = await dataset.table({ by, measures });
    const shown = (term) => term?.value.replace(/^http:.*[/#]/, '') ?? '-';
    return (await collect(solutions)).map((row) =>
      variables.map((name) => shown(row[name])).join(' '),
    );
  };
  const codes = ({ warnings }) => warnings.map(({ code }) => code);
  return {
    ...suggestion,
    ...suggestion.definition,
    dataset,
    table,
    codes: codes(suggestion),
    loadCodes: codes(load),
  };
}

const PREFIXES = `PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#>
  PREFIX skos: <http://www.w3.org/2004/02/skos/core#> PREFIX qb: <http://purl.org/linked-data/cube#>
  PREFIX qb4o: <http://purl.org/qb4olap/cubes#> PREFIX ex: <http://example.org/>\n`;

export const turtle = (text) => ({ name: 'data.ttl', content: PREFIXES + text });
