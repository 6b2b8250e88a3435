/** Which of a load's tables the executors are asked to read. */
import { open } from 'node:fs/promises';
import { FileReading } from '../../../engine/load/tables/file-reading.js';
import type { TableSource } from '../../../engine/load/tables/table-files.js';
import { fileError } from '../../../formats/read/byte-source.js';
import { filesAt } from '../../../formats/read/folders.js';
import { thresholds } from '../../../runtime/thresholds.js';
import { uriOfPath } from '../../connect/paths.js';
import { listFiles, patternOf } from '../../load/cluster-files.js';
import { ClusterReading } from '../../load/table-files/cluster-reading.js';
import type { SeenFile } from '../../load/table-files/raw-rows.js';
import { isRemote } from '../../load/table-files/remote-file.js';
import type { Workspace } from '../../workspace.js';
import type { SparkEngine } from '../engine.js';

/** Spark knows a compression only by the file's name. */
const READABLE = /(\.(csv|tsv|tab|txt|dat|data)(\.gz|\.bz2)?|\.(parquet|pq))$/;

export async function readingsOf(
  sources: TableSource[],
  engine: SparkEngine,
  workspace: Workspace,
): Promise<FileReading[]> {
  const readings: FileReading[] = [];
  for (const source of sources) {
    const reader = { pool: engine.parsers(), settings: engine.settings };
    const file = await seenFile(source, workspace);
    if (typeof file === 'string')
      engine.notify(`${source.name} passes through this process, since ${file}.`);
    readings.push(
      typeof file === 'object'
        ? new ClusterReading(reader, source, { file, workspace, notify: engine.notify })
        : new FileReading(reader, source, workspace.signal),
    );
  }
  return readings;
}

/** Or why there is none. Nothing for a stream, and for a file that is quicker to send. */
async function seenFile(
  source: TableSource,
  workspace: Workspace,
): Promise<SeenFile | string | undefined> {
  const { path, format } = source;
  const remote = isRemote(source) ? source.file : undefined;
  const size = remote ? remote.size : await sizeOf(path);
  if (size === undefined || size < thresholds.clusterTableBytes) return undefined;
  if (format === 'geojson' || !READABLE.test(source.name))
    return 'the executors read only .csv and .tsv, plain or as .gz or .bz2, and .parquet';
  if (remote) return remote;
  const uri = uriOfPath(path!);
  const [twin] = path!.includes(':', 2) ? [] : await listFiles([patternOf(uri)], workspace);
  if (twin?.size !== size) return 'Spark does not see it';
  return { path: uri, size, tail: (length) => tailOf(path!, size, Math.min(size, length)) };
}

/** An entry of an archive has a path too, but no file. */
async function sizeOf(path: string | undefined): Promise<number | undefined> {
  if (path === undefined) return undefined;
  return (await filesAt(path, []).catch(() => [])).at(0)?.size;
}

async function tailOf(path: string, size: number, length: number): Promise<Uint8Array> {
  const handle = await open(path).catch((error) => Promise.reject(fileError(error, path)));
  const bytes = new Uint8Array(length);
  await handle.read(bytes, 0, length, size - length).finally(() => handle.close());
  return bytes;
}
