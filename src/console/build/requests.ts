/** What the server is asked on the way from files to a dataset. */
import { runJobInto } from '../api/jobs.js';
import { datasetPath, request, requestJson } from '../api/request.js';
import type { Change, JsonObject, Warning } from '../api/shapes.js';
import { upload } from '../api/upload.js';
import { Cancelled, runWrite, type RunningWork } from '../api/writes.js';
import type { Server } from '../shell/server.js';
import type { Definition } from './definition.js';

export interface TablePreview {
  name: string;
  rowCount: number;
  columns: { name: string; type: string; distinct: number; missing: number }[];
  rows: (string | null)[][];
}

export interface Preview {
  text: string;
  warnings: Warning[];
  tables: TablePreview[];
  holdsCube: boolean;
}

/** What a cube is built of: files, or else what a dataset holds. */
export interface Source {
  files: File[];
  dataset?: string;
}

export interface Progress {
  stage: 'sending' | 'loading' | NonNullable<RunningWork['stage']>;
  done?: number;
}

export interface Loaded {
  name: string;
  definition?: Definition;
  /** Whether the user had asked to cancel it. */
  wasLate?: boolean;
  /** Unknown for a cube of what a dataset held. */
  added?: number;
  warnings: Warning[];
}

/** The definition goes first, so that the server need not hold the files back for it. */
function formOf(files: File[], definition?: Definition): FormData {
  const form = new FormData();
  if (definition) form.append('cube', new File([definition.text], 'cube.yaml'));
  for (const file of files) form.append('file', file);
  return form;
}

/** All that the definition says of how to read its tables, as JSON. */
export function readingsOf(definition: Definition): string {
  const readings = definition.entries('tables').map(([name, table]) => {
    const { file, separator, decimal, missing, columns } = table;
    return [name, { file, separator, decimal, missing, columns }] as const;
  });
  return JSON.stringify(Object.fromEntries(readings));
}

/** `name` is one that the client may give to a new dataset. */
export async function fetchPreview(
  { files, dataset }: Source,
  definition: Definition,
  { server, name }: { server: Server; name: string },
  signal: AbortSignal,
): Promise<Preview> {
  if (dataset !== undefined)
    return requestJson(datasetPath(dataset, '/cube/suggest'), {
      search: { preview: 'true' },
      signal,
    });
  const search = { preview: 'true', tables: readingsOf(definition) };
  const ask = (host: string) =>
    upload<Preview>(datasetPath(host, '/cube/suggest'), formOf(files), {
      search,
      signal,
      onSent() {},
    });
  // Nothing is stored, but the route is some dataset's, and only its writers may send large files.
  const hosts = server.datasets.filter(({ live }) => !live).map((each) => each.name);
  const host = hosts.find(server.mayWriteTo) ?? hosts.at(0);
  if (host !== undefined) return ask(host);
  await request(datasetPath(name), { method: 'PUT' });
  try {
    return await ask(name);
  } finally {
    await drop(name);
  }
}

const drop = (name: string) => request(datasetPath(name), { method: 'DELETE' });

interface Loading {
  source: Source;
  definition?: Definition;
  name: string;
  isNew: boolean;
}

/** A dataset that was made for files that then fail to load is not left behind. */
export async function load(
  { source, definition, name, isNew }: Loading,
  stop: AbortSignal,
  report: (progress: Progress) => void,
): Promise<Loaded> {
  const loaded = { name, definition };
  if (source.dataset !== undefined) {
    const steps = [{ operator: 'build-cube', definition: definition!.value as JsonObject }];
    const job = await runJobInto({ dataset: source.dataset, steps }, { into: name }, stop, () =>
      report({ stage: 'cube' }),
    );
    return { ...loaded, warnings: job.steps[0].warnings };
  }

  let sent = 0;
  const onSent = (done: number) =>
    report((sent = done) < 1 ? { stage: 'sending', done } : { stage: 'loading' });
  const form = formOf(source.files, definition);
  if (isNew) await request(datasetPath(name), { method: 'PUT' });
  try {
    const { added, warnings } = await runWrite<Change & { warnings: Warning[] }>(
      {
        send: (options) => upload(datasetPath(name, '/data'), form, { ...options, onSent }),
        isSending: () => sent < 1,
        onSeen: ({ stage, progress }) => report({ stage: stage ?? 'loading', done: progress }),
      },
      stop,
    );
    return { ...loaded, added, warnings };
  } catch (error) {
    const isGone = isNew && (await drop(name).catch(() => false));
    throw isGone && error instanceof Cancelled ? new Cancelled() : error;
  }
}
