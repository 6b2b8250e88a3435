import { useId } from 'preact/hooks';
import { datasetPath, requestJson } from '../api/request.js';
import { select } from '../api/sparql.js';
import { useSession } from '../session.js';
import { useLabels } from '../terms/name.js';
import { CKR, RDF_TYPE } from '../terms/names.js';
import { iriOf } from '../terms/term.js';
import { useLoaded } from '../widgets/use-loaded.js';
import type { ControlProps } from './control-props.js';
import { useClasses } from './use-classes.js';

const MOST_FOUND = '20';
const EXAMPLES_SHOWN = 3;
const EDGE = `?s ?p ?o FILTER (isIRI(?s) && isIRI(?o) && ?p != <${RDF_TYPE}>)`;
const SOME_NODES = `SELECT DISTINCT ?s {
  { GRAPH ?g { ${EDGE} } FILTER (?g NOT IN (<${CKR}global>, <${CKR}global-inf>)) } UNION { ${EDGE} }
} LIMIT 50`;

/** Nobody knows a node's IRI by heart, so this offers some with edges, and finds others by their words. */
export function NodeControl({ name, value = '', onChange }: ControlProps<string>) {
  const { dataset, names, offers } = useSession();
  const list = useId();
  const { value: some = [] } = useLoaded(
    async (signal) => (await select(dataset.name, SOME_NODES, signal)).map(([term]) => iriOf(term)),
    [dataset],
  );
  const words = offers('search') && /^[^:]*\w[^:]*$/.test(value) ? value : '';
  const { value: found = [] } = useLoaded(
    async (signal) => (words ? search(dataset.name, words, signal) : []),
    [dataset, words],
  );
  const labels = useLabels([...found, ...some]);
  const classOf = useClasses([...labels.keys()]);
  return (
    <>
      <input
        type="text"
        aria-label={name}
        list={list}
        spellcheck={false}
        autocomplete="off"
        placeholder={offers('search') ? 'An IRI, or words to find one by' : 'An IRI'}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <datalist id={list}>
        {[...labels].map(([iri, label]) => (
          <option value={names.inJob(iri)}>{`${label} ${classOf(iri)}`}</option>
        ))}
      </datalist>
      {some.length > 0 && (
        <div class="chips">
          <span class="muted">{found.length > 0 ? 'Found' : 'Such as'}</span>
          {(found.length > 0 ? found : some).slice(0, EXAMPLES_SHOWN).map((iri) => (
            <button type="button" title={iri} onClick={() => onChange(names.inJob(iri))}>
              {labels.get(iri)} <small>{classOf(iri)}</small>
            </button>
          ))}
        </div>
      )}
    </>
  );
}

async function search(dataset: string, q: string, signal: AbortSignal): Promise<string[]> {
  const { results } = await requestJson<{ results: { resource: string }[] }>(
    datasetPath(dataset, '/search'),
    { search: { q, limit: MOST_FOUND }, signal },
  );
  return results.map(({ resource }) => resource).filter((name) => !name.startsWith('_:'));
}
