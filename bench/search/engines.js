/**
 * The engines of `peers/engines.js`, with two more things. `index(session, limited)` indexes what the session has loaded,
 * leaves it serving, and resolves to the `seconds` and, if known, the `bytes`. A peer
 * calls `limited` as it starts to build, for the signal that ends that. `queryOf(search)` is its SPARQL.
 */
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, succeeded } from '../harness/child.js';
import { secondsOf } from '../harness/timing.js';
import { requestFor } from '../peers/answers.js';
import { fusekiOnTdb2, JAVA, serve } from '../peers/engines/fuseki.js';
import { quadcube } from '../peers/engines/quadcube.js';
import { runSql, virtuoso } from '../peers/engines/virtuoso.js';

const TEXT = 'http://jena.apache.org/text#';
/** Without a limit, Jena stops at 10,000. */
const ALL = 1_000_000;

const jenaQuery = ({ lucene, best, join = '' }) =>
  `SELECT ?s { (?s ?score) <${TEXT}query> ('${lucene}' ${best ?? ALL}) . ${join} }`;

const ours = (settings) => ({
  ...quadcube('Quadcube', settings),
  queryOf: jenaQuery,
  async index(session) {
    await session.start();
    const { client, path } = session.server;
    const first = requestFor(jenaQuery({ lucene: 'word' }));
    const seconds = await secondsOf(() => client.expect(path, first));
    const { indexes } = await client.json('/datasets/default');
    const own = indexes.filter(({ name }) => name === 'text');
    return { seconds, bytes: own.reduce((sum, { bytes }) => sum + bytes, 0) };
  },
});

const virtuosoText = {
  ...virtuoso,
  queryOf: ({ virtuoso: search, best, join = '' }) =>
    best
      ? `SELECT ?s { ?s ?p ?o . ?o bif:contains '${search}' OPTION (score ?rank) } ORDER BY DESC(?rank) LIMIT ${best}`
      : `SELECT ?s { ?s ?p ?o . ?o bif:contains '${search}' . ${join} }`,
  async index(session, limited) {
    await session.start();
    const sql = `DB.DBA.RDF_OBJ_FT_RULE_ADD(null, null, 'All'); DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();`;
    return { seconds: await secondsOf(() => runSql(session.server.sqlPort, sql, limited())) };
  },
};

/** All predicates go into one field, and no text is stored. */
function fusekiText(predicates) {
  const fields = predicates.map((one) => `[ <${TEXT}field> "text" ; <${TEXT}predicate> ${one} ]`);
  const dataset = `a <${TEXT}TextDataset> ;
    <${TEXT}dataset> [ a tdb2:DatasetTDB2 ; tdb2:location "tdb2" ] ;
    <${TEXT}index> [ a <${TEXT}TextIndexLucene> ; <${TEXT}directory> "lucene" ;
      <${TEXT}entityMap> <urn:map> ]`;
  const map = `<urn:map> a <${TEXT}EntityMap> ; <${TEXT}entityField> "uri" ;
    <${TEXT}defaultField> "text" ; <${TEXT}map> ( ${fields.join(' ')} ) .`;
  return {
    ...fusekiOnTdb2,
    name: 'Fuseki with Lucene',
    start: (job) => serve(dataset, job, map),
    queryOf: jenaQuery,
    /** What the indexer takes to start, which is to print its version, is not counted. */
    async index(session, limited) {
      const { folder } = session;
      const prefix = 'PREFIX tdb2: <http://jena.apache.org/2016/tdb#>';
      writeFileSync(join(folder, 'text.ttl'), `${prefix} [] ${dataset} . ${map}`);
      const run = (flag) =>
        secondsOf(() =>
          succeeded(
            launch('java', [...JAVA, 'jena.textindexer', flag], { cwd: folder, signal: limited() }),
          ),
        );
      const seconds = (await run('--desc=text.ttl')) - (await run('--version'));
      const sizes = readdirSync(join(folder, 'lucene')).map(
        (name) => statSync(join(folder, 'lucene', name)).size,
      );
      await session.start();
      return { seconds, bytes: sizes.reduce((sum, size) => sum + size) };
    },
  };
}

export const searchEngines = ({ predicates }, settings) => ({
  quadcube: ours(settings),
  virtuoso: virtuosoText,
  fuseki: fusekiText(predicates),
});
