/** Finds the data files in a folder. */
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { QuadcubeError } from '../../runtime/errors.js';
import type { Warning } from '../../rdf/warnings.js';
import { extensionOf, formatOfFileName, INPUT_FORMATS, isTableFormat } from '../formats.js';
import { fileError } from './byte-source.js';
import { looksLikeData } from './detect-format.js';
import { Limits } from './limits.js';
import { openText, type Origin } from './text/open-text.js';

export interface FoundFile {
  path: string;
  /** Unknown for a pipe. */
  size?: number;
}

/** The extensions that all sorts of files have, so that the content decides. */
const OPEN_EXTENSIONS = ['', 'xml', 'json', 'txt', 'csv', 'tsv', 'tab'];

export const isNamedAsTable = (path: string): boolean =>
  isTableFormat(formatOfFileName(INPUT_FORMATS, path));

const isArchive = (path: string): boolean => /\.zip$/i.test(path) && !isNamedAsTable(path);

/**
 * The file at `path`, or the RDF and property graph files at any depth of the folder there, in order of
 * name. The folder's plain tables and ZIP archives go to `passedOver`. Without that, a folder that has no other data is refused.
 */
export async function filesAt(path: string, passedOver?: string[]): Promise<FoundFile[]> {
  const tables: string[] = [];
  try {
    const found = await stat(path);
    if (!found.isDirectory()) return [{ path, size: found.isFile() ? found.size : undefined }];
    const files: FoundFile[] = [];
    await collect(path, files, tables, new Set());
    passedOver?.push(...tables);
    if (files.length > 0 || (passedOver && tables.length > 0)) return files;
  } catch (error) {
    if (error instanceof QuadcubeError) throw error;
    throw fileError(error, (error as NodeJS.ErrnoException).path ?? path);
  }
  throw emptyFolder(path, tables);
}

export function tablesPassedOver(paths: string[]): Warning[] {
  const warning = (code: string, what: string, { length: count, 0: example }: string[]) => {
    const message = `${what} in a folder were passed over. They load when they are named.`;
    return count === 0 ? [] : [{ code, message, count, example }];
  };
  return [
    ...warning(
      'tables-passed-over',
      'Plain tables',
      paths.filter((path) => !isArchive(path)),
    ),
    ...warning('archives-passed-over', 'ZIP archives', paths.filter(isArchive)),
  ];
}

export function emptyFolder(path: string, tables: string[]): QuadcubeError {
  const kind = tables.length > 0 && isArchive(tables[0]) ? 'Archives' : 'Tables';
  const advice = tables.length > 0 ? ` ${kind} such as ${tables[0]} load when they are named.` : '';
  return new QuadcubeError('not-found', `There are no RDF files in the folder ${path}.${advice}`);
}

/** `visited` keeps links from leading in circles. */
async function collect(
  folder: string,
  files: FoundFile[],
  tables: string[],
  visited: Set<string>,
): Promise<void> {
  const real = await realpath(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of (await readdir(folder)).sort()) {
    if (name.startsWith('.')) continue;
    const path = join(folder, name);
    const found = await stat(path).catch((error: unknown) => {
      // A broken link matters only if it stands for data.
      if (formatOfFileName(INPUT_FORMATS, name)) throw error;
    });
    if (found?.isDirectory()) await collect(path, files, tables, visited);
    else if (!found?.isFile()) continue;
    else if (await holdsData({ name: path, path }, new Limits(path)))
      files.push({ path, size: found.size });
    // An archive often lies beside what was unpacked from it.
    else if (isNamedAsTable(path) || isArchive(path)) tables.push(path);
  }
}

export async function holdsData(origin: Origin, limits: Limits): Promise<boolean> {
  const { name: path } = origin;
  if (!OPEN_EXTENSIONS.includes(extensionOf(path))) {
    return formatOfFileName(INPUT_FORMATS, path) !== undefined && !isNamedAsTable(path);
  }
  const opened = await openText(origin, limits).catch((error: unknown) => {
    // An archive or some other binary file.
    if (!(error instanceof QuadcubeError && error.code === 'invalid')) throw error;
  });
  await opened?.text.close();
  return opened !== undefined && looksLikeData(opened.text.head.toString(), path);
}
