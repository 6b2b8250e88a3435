/** Property graphs through the library, with quads as sorted lines in which the usual namespaces are short. */
import { datasetWith, EX, testDatabase } from '../../support/library.js';
import { RDF, RDFS, XSD } from '../../support/terms.js';

export const database = await testDatabase();

export async function linesOf(dataset) {
  const text = await (await dataset.export()).text();
  const short = Object.entries({ '': EX, rdf: RDF, rdfs: RDFS, xsd: XSD }).reduce(
    (text, [prefix, namespace]) =>
      text.replace(new RegExp(`<${namespace}([^>]*)>`, 'g'), `${prefix}:$1`),
    text.replace(/_:d\d+_/g, '_:'),
  );
  return short.split(' .\n').slice(0, -1).sort();
}

/** `files` has the content for each name. */
export async function loaded(files, options = { base: EX }) {
  const dataset = await datasetWith(database);
  await dataset.load(
    Object.entries(files).map(([name, content]) => ({ name, content })),
    options,
  );
  return dataset;
}

export const read = async (files, options) => linesOf(await loaded(files, options));

export const written = async (dataset, format, options) =>
  (await dataset.export({ format, ...options })).text();

export const tablesOf = async (dataset, options) => ({
  'edges.csv': await written(dataset, 'neo4j-edges', options),
  'nodes.csv': await written(dataset, 'neo4j-nodes', options),
});
