import { useState } from 'preact/hooks';
import { goTo } from '../place.js';
import { shortName } from '../terms/names.js';
import { Failure } from '../widgets/states.js';
import { useLoaded } from '../widgets/use-loaded.js';
import { Snippet, hitsFor, iriIn, type Hit } from './hits.js';

const MOST_SUGGESTED = 8;
const TYPING_PAUSE_MS = 120;

/** Enter leads to all results, unless the arrow keys have chosen a suggestion. */
export function SearchBox({ dataset }: { dataset: string }) {
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [chosen, choose] = useState(-1);
  const words = isOpen && !iriIn(text) ? text.trim() : '';
  const { value, error } = useLoaded(
    async (signal) => {
      if (!words) return undefined;
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
      const hits = await hitsFor(dataset, words, MOST_SUGGESTED, signal);
      // A blank node has no page, and is left to the list of all results.
      return hits.filter(({ resource }) => !resource.startsWith('_:'));
    },
    [words],
  );
  const hits = value ?? [];
  const close = () => (setOpen(false), choose(-1));
  const go = (iri = iriIn(text)) => {
    close();
    if (iri) goTo({ view: 'resource', dataset, iri });
    else if (text.trim()) goTo({ view: 'search', dataset, q: text.trim() });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      setOpen(true);
      choose(Math.max(-1, Math.min(hits.length - 1, chosen + step)));
    } else if (event.key === 'Enter') go(hits[chosen]?.resource);
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  };
  return (
    <div class="search-box" role="search">
      <input
        type="text"
        role="combobox"
        aria-label="Search the dataset"
        aria-autocomplete="list"
        aria-expanded={hits.length > 0}
        aria-controls="suggested-resources"
        aria-activedescendant={hits[chosen] && `suggested-resource-${chosen}`}
        placeholder="Search"
        autocomplete="off"
        value={text}
        onInput={({ currentTarget }) => (setText(currentTarget.value), setOpen(true), choose(-1))}
        onKeyDown={onKeyDown}
        onBlur={close}
      />
      {/* A press must not take the focus, which would close the list before the click. */}
      <div class="panel" hidden={!words} onMouseDown={(event) => event.preventDefault()}>
        <ul id="suggested-resources" role="listbox" aria-label="Resources" hidden={!hits.length}>
          {hits.map((hit, i) => (
            <li
              id={`suggested-resource-${i}`}
              role="option"
              aria-selected={i === chosen}
              onClick={() => go(hit.resource)}
            >
              <Suggestion hit={hit} among={hits} />
            </li>
          ))}
        </ul>
        <Failure error={error} />
        <p class="hint" role="status" hidden={error !== undefined}>
          {!value ? 'Searching…' : hits.length ? 'Enter shows all results.' : 'Nothing to suggest.'}
        </p>
      </div>
    </div>
  );
}

function Suggestion({ hit, among }: { hit: Hit; among: Hit[] }) {
  const nameOf = ({ label, resource }: Hit) => label ?? shortName(resource);
  const name = nameOf(hit);
  return (
    <>
      <strong>{hit.snippet === name ? <Snippet hit={hit} /> : name}</strong>{' '}
      <small>{hit.types.slice(0, 3).map(shortName).join(', ')}</small>
      {among.some((other) => other !== hit && nameOf(other) === name) && <p>{hit.resource}</p>}
      {hit.snippet !== name && (
        <p>
          <Snippet hit={hit} />
        </p>
      )}
    </>
  );
}
