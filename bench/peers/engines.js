/**
 * What the benchmark knows of an engine:
 *
 * - `name`, and `family`, which is the same for all configurations of one program.
 * - `version()`, which rejects if it is not installed, and the command to `install` it.
 * - `settings`, in words, for the record.
 * - `load(job)`, if it keeps a store on disk. It fills `job.folder` from `job.file`, and resolves to
 *   the seconds that this took.
 * - `start(job)`, which resolves once the data is served: to the `child` process, its `url` and the
 *   `path` of the endpoint, and to `loadSeconds` if starting is loading.
 * - `fillBuffers(server)`, if it caches its store, so that a first run is not timed reading the disk.
 *
 * A job also has the `timeout` of a query in seconds, and a `signal` that ends what takes too long.
 */
import { comunica } from './engines/comunica.js';
import { fusekiInMemory, fusekiOnTdb2 } from './engines/fuseki.js';
import { oxigraphInMemory, oxigraphOnDisk } from './engines/oxigraph.js';
import { quadcube, quadcubeOnDisk } from './engines/quadcube.js';
import { virtuoso } from './engines/virtuoso.js';

export const OURS = 'Quadcube';

export const PEERS = {
  virtuoso,
  oxigraph: oxigraphOnDisk,
  'oxigraph-memory': oxigraphInMemory,
  'fuseki-memory': fusekiInMemory,
  'fuseki-tdb2': fusekiOnTdb2,
  comunica,
};

export const variants = (settings) => ({
  disk: quadcubeOnDisk(`${OURS} on disk`, settings),
  'one-worker': quadcube('1 worker', { ...settings, workers: 1 }),
  dof: quadcube('DOF order', { ...settings, planner: 'dof' }),
  written: quadcube('written order', { ...settings, planner: 'written' }),
});

/** `keys` name engines, or all `peers` or `variants`. `settings` are for Quadcube's server. */
export function chooseEngines(keys, settings) {
  const groups = { peers: PEERS, variants: variants(settings) };
  const all = { quadcube: quadcube(OURS, settings), ...groups.variants, ...PEERS };
  const chosen = keys.flatMap((key) => (key in groups ? Object.keys(groups[key]) : key));
  return [...new Set(chosen)].map((key) => {
    if (key in all) return { key, ...all[key] };
    const known = Object.keys({ ...all, ...groups }).join(', ');
    throw new Error(`There is no engine ${key}. There are ${known}.`);
  });
}

/** One that already serves the same file, given as `NAME=URL`. */
export function runningEngine(text) {
  const [, name, url] = /^([^=]+)=(http:.+)$/.exec(text) ?? [];
  if (!url) throw new Error(`Name an engine as NAME=http://…, not as ${text}.`);
  const { origin, pathname, search } = new URL(url);
  return {
    name,
    family: name,
    version: async () => 'unknown',
    settings: 'started by hand',
    start: async () => ({ url: origin, path: pathname + search }),
  };
}
