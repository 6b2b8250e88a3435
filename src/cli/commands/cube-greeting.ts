/** What the server says of a defined cube, with requests that work as they are pasted. */
import type { BackendDataset } from '../../database/backend.js';
import { Dataset } from '../../database/dataset.js';
import { storedTables } from '../../formats/tables/description.js';
import { namespaceOf } from '../../formats/tables/rdf/names.js';
import type { Definition, DimensionDefinition } from '../../olap/definition/schema.js';
import { Snapshot } from '../../store/snapshot.js';
import { definitionOf } from '../stored-cube.js';

export async function cubeGreeting(
  dataset: BackendDataset,
  root: string,
  page: string,
): Promise<string[]> {
  // A definition that was damaged is reported by what needs it, and must not stop the server.
  const definition = await definitionOf(dataset).catch(() => undefined);
  if (!definition || !(dataset instanceof Dataset)) return [];
  const dimensions = Object.entries(definition.dimensions).map(
    ([name, dimension]) => [name, levelsOf(dimension)] as const,
  );
  const by = dimensions.slice(0, 1).map(([name, levels]) => `${name}.${levels.at(-1)}`);
  const table = JSON.stringify({ by, totals: by.length > 0, limit: 20 });
  const query = `query=SELECT * { GRAPH ?cell { ${factPattern(definition, dataset)} } } LIMIT 5`;
  const described = dimensions.map(([name, levels]) => `${name} (${levels.join(', ')})`);
  return [
    `
The cube's dimensions: ${described.join(', ') || 'none'}
Its measures: ${Object.keys(definition.measures).join(', ') || 'none'}

Explore it in the console at ${page} or ask for a table:

  curl ${root}/cube/table -H 'Accept: text/csv' -d ${quoted(table)}

Its facts lie in a named graph for each cell, so a query needs GRAPH:

  curl ${root}/sparql -H 'Accept: text/csv' \\
    --data-urlencode ${quoted(query)}
`,
  ];
}

function levelsOf(dimension: DimensionDefinition): string[] {
  if ('date' in dimension) return dimension.levels;
  if ('number' in dimension) return ['bin'];
  return 'from' in dimension ? ['…', 'level1'] : Object.keys(dimension.levels);
}

/** For a table, it shows the prefix with a column that is measured. */
function factPattern({ facts, measures }: Definition, dataset: Dataset): string {
  const table = storedTables(new Snapshot(dataset.snapshot)).find(({ name }) => name === facts);
  if (!table?.columns.length) return '?fact a ?class ; ?property ?value FILTER (isLiteral(?value))';
  const measured = Object.values(measures).map(({ of }) => of);
  const { property } =
    table.columns.find(({ header }) => measured.includes(header)) ?? table.columns[0];
  const namespace = namespaceOf(table);
  const [prefix] =
    Object.entries(dataset.snapshot.prefixes).find(([, iri]) => iri === namespace) ?? [];
  return `?fact ${prefix ? `${prefix}:${property.slice(namespace.length)}` : `<${property}>`} ?value`;
}

/** For a POSIX shell. */
const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;
