/** https://www.w3.org/TR/sparql11-service-description/, with VoID counts. */
import type { Exchange } from '../exchange.js';
import { datasetUrl } from '../request/addresses.js';
import { queryFormats } from '../request/negotiate.js';
import { sendOutput } from '../response/send-output.js';

const PREFIXES = {
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  sparql: 'http://www.w3.org/ns/sparql#',
  void: 'http://rdfs.org/ns/void#',
  formats: 'http://www.w3.org/ns/formats/',
};

const REGIMES = {
  rdfs: '<http://www.w3.org/ns/entailment/RDFS>',
  'owl-rl': `<http://www.w3.org/ns/entailment/OWL-RDF-Based> ;
    sd:defaultSupportedEntailmentProfile <http://www.w3.org/ns/owl-profile/RL>`,
};

const RDF_SYNTAXES = ['Turtle', 'N-Triples', 'N-Quads', 'TriG', 'RDF_XML', 'JSON-LD'];
const RESULT_SYNTAXES = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);

/** The functions' code is loaded only here, as the main thread may never need it otherwise. */
async function extensions(hasAll: boolean): Promise<string> {
  const { FUNCTION_SYNONYMS, STATISTICS } = await import('../../sparql/algebra/function-names.js');
  const list = (iris: Iterable<string>) =>
    Array.from(new Set(iris), (iri) => `<${iri}>`).join(', ');
  if (!hasAll) return `sd:extensionFunction ${list(FUNCTION_SYNONYMS.keys())}`;
  const { extensionFunctions } = await import('../../sparql/functions/functions.js');
  return `sd:propertyFeature <http://jena.apache.org/text#query> ;
    sd:extensionFunction ${list([...FUNCTION_SYNONYMS.keys(), ...(await extensionFunctions())])} ;
    sd:extensionAggregate ${list([...STATISTICS.keys()].filter((name) => name.includes(':')))}`;
}

/** Written as a CONSTRUCT without a pattern, which gives it every RDF syntax. */
export async function describeService(exchange: Exchange): Promise<void> {
  const { dataset, service, signal } = exchange;
  const { quads, defaultGraphTriples, predicates, live } = dataset.describe();
  const isUnion = service.database.unionDefaultGraph;
  const updates = !service.settings.readOnly && !live;
  const hasAll = !service.database.lacksExtensions;
  const asked =
    exchange.parameters.reasoning() ?? dataset.reasoning.regime ?? service.database.reasoning;
  const regime = asked === 'none' ? undefined : asked;
  const formats = (names: string[]) => names.map((name) => `formats:${name}`).join(', ');
  const endpoint = `<${datasetUrl(exchange, '/sparql')}>`;
  const description = `CONSTRUCT {
    ${endpoint} a sd:Service ;
      sd:endpoint ${endpoint} ;
      sd:supportedLanguage sd:SPARQLQuery, sd:SPARQL11Query ${updates ? ', sd:SPARQLUpdate, sd:SPARQL11Update' : ''} ;
      sd:supportedVersion sparql:version-1.1, sparql:version-1.2-basic, sparql:version-1.2 ;
      sd:resultFormat ${formats([...RESULT_SYNTAXES, ...RDF_SYNTAXES])} ;
      sd:inputFormat ${formats(RDF_SYNTAXES)} ;
      sd:feature sd:EmptyGraphs ${isUnion ? ', sd:UnionDefaultGraph' : ''} ;
      ${await extensions(hasAll)} ;
      ${regime ? `sd:defaultEntailmentRegime ${REGIMES[regime]} ;` : ''}
      sd:defaultDataset [
        a sd:Dataset, void:Dataset ;
        void:sparqlEndpoint ${endpoint} ;
        void:dataDump <${datasetUrl(exchange, '/data')}> ;
        void:triples ${quads} ;
        void:properties ${predicates} ;
        sd:defaultGraph [ a sd:Graph ${isUnion ? '' : `; void:triples ${defaultGraphTriples}`} ]
      ]
  } WHERE {}`;
  const options = {
    ...queryFormats(exchange),
    prefixes: PREFIXES,
    reasoning: 'none' as const,
    signal,
  };
  await sendOutput(exchange, await dataset.serializeQuery(description, options));
}
