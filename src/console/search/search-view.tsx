import { usePlaceState } from '../place.js';
import { useSession } from '../session.js';
import { Name, NamesAmong } from '../terms/name.js';
import { amount, counted } from '../widgets/amounts.js';
import { PAGE_SIZE, Pager, pageOf } from '../widgets/pager.js';
import { Empty, Failure, Waiting } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { Snippet, hitsFor } from './hits.js';

/** The server's limit. */
const MOST_HITS = 1000;

export function SearchView() {
  const { dataset } = useSession();
  const [words = ''] = usePlaceState('q');
  const [page, setPage] = usePlaceState('page');
  const { value: hits, error } = useLoaded(
    (signal) => hitsFor(dataset.name, words, MOST_HITS, signal),
    [dataset, words],
  );
  if (error) return <Failure error={error} />;
  if (!hits) return <Waiting>Searching…</Waiting>;
  if (hits.length === 0)
    return (
      <Empty title={`Nothing has the words “${words}”`}>
        One text must have them all. The last may be the start of a word.
      </Empty>
    );

  const first = pageOf(page, hits.length) * PAGE_SIZE;
  const shown = hits.slice(first, first + PAGE_SIZE);
  const iris = hits.map(({ resource }) => resource);
  const size =
    hits.length < MOST_HITS
      ? counted(hits.length, 'result')
      : `The best ${amount(MOST_HITS)} results`;
  return (
    <div class="panel reading">
      <div class="toolbar">
        <h2 class="grow">
          {size} for “{words}”
        </h2>
        <Pager of="results" total={hits.length} page={page} onChange={setPage} />
      </div>
      <NamesAmong iris={iris.filter((iri) => !iri.startsWith('_:'))}>
        <ul class="hits">
          {shown.map((hit) => (
            <li key={hit.resource}>
              <strong>
                {hit.resource.startsWith('_:') ? (
                  `${hit.label ?? ''} (${hit.resource})`
                ) : (
                  <Name iri={hit.resource} link />
                )}
              </strong>{' '}
              {hit.types.map((type) => (
                <span class="tag">
                  <Name iri={type} />
                </span>
              ))}
              <p>
                <span class="muted">
                  <Name iri={hit.property} />
                </span>{' '}
                <Snippet hit={hit} />
              </p>
            </li>
          ))}
        </ul>
      </NamesAmong>
    </div>
  );
}
