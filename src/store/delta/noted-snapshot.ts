/** A snapshot with a delta. Its lists are getters, so that making one costs nothing for each graph or prefix. */
import { graphSetOf, type GraphSet } from '../empty-graphs.js';
import { NoteReader, prefixIn, type Noted, type NotedState } from './notes.js';

interface NotedDelta {
  id: number;
  notes?: Uint8Array;
  fields: object;
}

/**
 * The reader of notes for each base. One is enough: a thread sees a second delta on one base only
 * after a write has failed.
 */
const readers = new WeakMap<Noted, { id: number; reader: NoteReader }>();
const states = new WeakMap<Noted, () => NotedState>();

/** `base` has no delta. */
export function withDelta<Base extends Noted>(base: Base, delta: NotedDelta): Base {
  const { id, notes, fields } = delta;
  if (!notes) return { ...base, ...fields, delta };
  if (readers.get(base)?.id !== id) readers.set(base, { id, reader: new NoteReader(base) });
  const { reader } = readers.get(base)!;
  let known: NotedState | undefined;
  const state = () => (known ??= reader.after(notes));
  const snapshot = {
    ...base,
    ...fields,
    delta,
    get emptyGraphs() {
      return [...state().emptyGraphs];
    },
    get prefixes() {
      return state().prefixes();
    },
    get settings() {
      return state().settings;
    },
  };
  states.set(snapshot, state);
  return snapshot;
}

export function emptyGraphsOf(snapshot: Noted): GraphSet {
  return states.get(snapshot)?.().emptyGraphs ?? graphSetOf(snapshot.emptyGraphs);
}

/** Those of `prefixes` that the snapshot lacks, or has for another namespace. Undefined if there is none. */
export function newPrefixes(
  snapshot: Noted,
  prefixes: Record<string, string>,
): Record<string, string> | undefined {
  const state = states.get(snapshot)?.();
  const known = (name: string) => (state ? state.prefix(name) : prefixIn(snapshot.prefixes, name));
  const news = Object.entries(prefixes).filter(([name, namespace]) => known(name) !== namespace);
  return news.length > 0 ? Object.fromEntries(news) : undefined;
}
