/** What the server says once it is ready. */
import { fileURLToPath } from 'node:url';
import type { Backend } from '../../database/backend.js';
import { anonymousRights } from '../../http/access/clients.js';
import type { Configuration } from '../configuration/settings.js';
import { counted } from '../output/messages.js';
import { cubeGreeting } from './cube-greeting.js';

export const EXAMPLE_CUBE = fileURLToPath(new URL('../../../examples/cube.trig', import.meta.url));

export async function greeting(
  url: string,
  database: Backend,
  configuration: Configuration,
  showsExample = false,
): Promise<string> {
  const { data, warehouse, dataset = 'default' } = configuration;
  const datasets = database.datasets();
  const quads = datasets.reduce((sum, each) => sum + each.describe().quads, 0);
  const content = `${counted(quads, 'quad')} in ${counted(datasets.length, 'dataset')}`;
  const root = dataset === 'default' ? url : `${url}/datasets/${dataset}`;
  const page = dataset === 'default' ? `${url}/` : `${url}/#query?dataset=${dataset}`;
  return [
    (data ?? warehouse) === undefined
      ? 'Data is in memory only, and is lost when the server stops. --data DIR keeps it.'
      : `The ${data ? `data folder ${data}` : `warehouse ${warehouse}`} holds ${content}.`,
    ...accessGreeting(configuration),
    `Listening on ${url} with SPARQL at ${root}/sparql`,
    ...(showsExample
      ? [thingsToTry(root, page)]
      : await cubeGreeting(database.dataset(dataset), root, page)),
  ].join('\n');
}

function accessGreeting(configuration: Configuration): string[] {
  const { tokens, anonymous, dataset = 'default' } = configuration;
  if (!tokens && !anonymous) return [];
  const count = counted(Object.keys(tokens ?? {}).length, 'named token');
  const rights = anonymousRights(configuration);
  return [
    `The server knows ${count}. The rights of a client without a token: ${rights.toString()}.`,
    ...(tokens && !rights.has('read', dataset)
      ? ['With curl, add -H "Authorization: Bearer TOKEN".']
      : []),
  ];
}

function thingsToTry(root: string, page: string): string {
  return `
This is the example cube. Explore it in the console at ${page} or try a query:

  curl ${root}/sparql -H 'Accept: text/csv' \\
    --data-urlencode 'query=SELECT * { GRAPH ?module { ?closure <http://example.org/hours> ?hours } }'

Or merge its cells by region:

  curl '${root}/olap/merge?format=trig' \\
    -d '{"levels": {"ex:place": "ex:Region", "ex:time": "ex:AllTimes"}}'
`;
}
