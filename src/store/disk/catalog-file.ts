/**
 * The catalog names each dataset's checkpoint and log. It is text: a line with the format version,
 * JSON, and a line with the CRC-32 of both.
 */
import { crc32 } from 'node:zlib';
import { QuadcubeError } from '../../runtime/errors.js';
import type { ArrayFile } from './files/array-file.js';
import { readFully, type Directory } from './files/directory.js';
import { damaged } from './files/faults.js';
import { FORMAT } from './format.js';
import type { LogFile } from './log/log-reader.js';

export const CATALOG = 'quadcube.catalog';
export const NEXT_CATALOG = 'quadcube.catalog.new';

const TITLE = 'Quadcube data folder, format ';
const CRC_LINE_BYTES = 9;

export interface CatalogEntry {
  name: string;
  /** The state that the checkpoint holds. */
  sequence: number;
  checkpoint: ArrayFile;
  log: LogFile;
}

export interface CatalogData {
  format: number;
  datasets: CatalogEntry[];
  /** The changes to `datasets` since this was written. */
  log?: LogFile;
}

export async function readCatalog(directory: Directory): Promise<CatalogData> {
  const bytes = await directory.read(CATALOG, async (file) => {
    const all = Buffer.alloc(await file.size());
    await readFully(file, CATALOG, all, 0);
    return all;
  });
  const version = Number(
    new RegExp(`^${TITLE}(\\d+)\n`).exec(bytes.toString('latin1', 0, 64))?.[1],
  );
  if (version > FORMAT) {
    throw new QuadcubeError(
      'unsupported',
      `The data folder has format ${version}, says its file ${CATALOG}, and this Quadcube reads ` +
        `formats up to ${FORMAT}. Nothing was altered. Use a newer Quadcube.`,
    );
  }
  if (!(version >= 1)) throw damaged(CATALOG, 'does not start with a format version');
  const body = bytes.subarray(0, -CRC_LINE_BYTES);
  if (bytes.toString('latin1', body.length) !== crcLine(body)) {
    throw damaged(CATALOG, 'does not match its checksum');
  }
  const json = body.toString('utf8', body.indexOf('\n'));
  return { ...(JSON.parse(json) as Omit<CatalogData, 'format'>), format: version };
}

export async function writeCatalog(directory: Directory, catalog: CatalogData): Promise<void> {
  await writeAside(directory, catalog);
  await putInPlace(directory);
}

/** If this fails, `before` stands, or else the directory refuses all further writes. */
export async function replaceCatalog(
  directory: Directory,
  before: CatalogData,
  after: CatalogData,
): Promise<void> {
  await writeAside(directory, after);
  try {
    await putInPlace(directory);
  } catch (error) {
    // Either catalog may be the one that survives a crash now.
    await writeCatalog(directory, before).catch((cause: unknown) => {
      throw directory.giveUp(cause);
    });
    throw error;
  }
}

async function writeAside(
  directory: Directory,
  { format, datasets, log }: CatalogData,
): Promise<void> {
  const lines = datasets.map((entry) => JSON.stringify(entry)).join(',\n');
  const rest = log ? `,"log":${JSON.stringify(log)}` : '';
  const body = Buffer.from(`${TITLE}${format}\n{"datasets":[\n${lines}\n]${rest}}\n`);
  await directory.discard(NEXT_CATALOG);
  await directory.create(NEXT_CATALOG, [Buffer.concat([body, Buffer.from(crcLine(body))])]);
  // The files that it names must not be able to go missing once it is in place.
  await directory.sync();
}

async function putInPlace(directory: Directory): Promise<void> {
  await directory.rename(NEXT_CATALOG, CATALOG);
  await directory.sync();
}

function crcLine(bytes: Uint8Array): string {
  return `${crc32(bytes).toString(16).padStart(8, '0')}\n`;
}
