/** Queries made from what the dataset holds, so that each has an answer. */
import type { Session } from '../session.js';
import { CKR, OLAP, RDF_TYPE, shortName } from '../terms/names.js';
import { UNION } from './settings.js';

export interface Example {
  title: string;
  text: string;
  /** As the scope control has it. */
  scope: string;
}

export const KNOWLEDGE_QUERY = `# The default graph is one cell's knowledge: its own triples and all it inherits.
SELECT * {
  ?s ?p ?o
  MINUS { GRAPH ckr:global { ?s ?p ?o } }  # leaves out the cube's own description
}
LIMIT 1000`;

/** The first is what the editor starts with, and so never writes. */
export function examplesFor(session: Session): Example[] {
  const { dataset, names, cube, vocabulary } = session;
  const { namedGraphs, defaultGraphTriples } = dataset;
  const examples: Example[] = [];
  const add = (title: string, text: string, scope = '') =>
    examples.push({ title, text: names.declaredIn(text), scope });
  const everywhere = namedGraphs > 0 ? UNION : '';
  const isOwn = (iri: string) => iri !== RDF_TYPE && !iri.startsWith(OLAP) && !iri.startsWith(CKR);
  const { dimensions = [], cells = [] } = cube.value ?? {};

  if (namedGraphs > 0 && defaultGraphTriples < dataset.quads / 2)
    add('Some quads', 'SELECT ?s ?p ?o ?graph {\n  GRAPH ?graph { ?s ?p ?o }\n}\nLIMIT 100');
  else add('Some triples', 'SELECT * {\n  ?s ?p ?o\n}\nLIMIT 100');
  if (dataset.quads === 0) {
    if (session.mayWrite && session.offers('update'))
      add('Add a triple', 'INSERT DATA {\n  <urn:example:world> rdfs:label "Hello" .\n}');
    return examples;
  }

  if (cells.length > 0) {
    const members = dimensions.map(
      ({ iri }, i) => `${names.inQuery(iri)} ?${shortName(iri).replace(/\W/g, '') || i}`,
    );
    const pattern = `  GRAPH ckr:global {\n    ?cell ${members.join(' ;\n      ')} .\n  }`;
    add('Cells', `# The cube describes itself in a meta graph.\nSELECT * {\n${pattern}\n}`);
    const { iri } = cells.reduce((a, b) => (b.quads > a.quads ? b : a));
    add('What a cell knows', KNOWLEDGE_QUERY, iri);
  }
  const ranking = (variable: string, count: string, pattern: string) =>
    `SELECT ?${variable} (COUNT(*) AS ?${count}) {\n  ${pattern}\n}
GROUP BY ?${variable}\nORDER BY DESC(?${count})`;
  if (vocabulary.classes.length > 0)
    add('Classes', ranking('class', 'instances', '?instance a ?class'), everywhere);
  add('Properties', ranking('property', 'triples', '?s ?property ?o'), everywhere);
  if (namedGraphs > 0) add('Graphs', ranking('graph', 'triples', 'GRAPH ?graph { ?s ?p ?o }'));

  const type = vocabulary.classes.find(isOwn);
  if (type) {
    const pattern = `  ?instance a ${names.inQuery(type)} ;\n    ?property ?value .`;
    add(`About each ${shortName(type)}`, `SELECT * {\n${pattern}\n}\nLIMIT 1000`, everywhere);
  }
  return examples;
}
