/** Which entries of a ZIP archive a load reads: those that it would read in a folder. */
import type { Warning } from '../../../rdf/warnings.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import { formatOfFileName, INPUT_FORMATS } from '../../formats.js';
import { isNameless } from '../../tables/rdf/names.js';
import { holdsData, isNamedAsTable } from '../folders.js';
import type { Limits } from '../limits.js';
import { openText, type OpenBytes } from '../text/open-text.js';
import { ZipArchive, type ZipEntry } from './zip.js';

/** Hidden files, and what macOS adds to an archive. */
const HIDDEN = /(^|\/)(\.(?!\.?\/)|__MACOSX\/)/;

const PASSED_OVER =
  'Entries of a ZIP archive were passed over. Its RDF and property graphs are read, and its plain tables if a definition names them or it has nothing else.';

interface Named {
  name: string;
  path?: string;
}

interface ArchiveOptions {
  /** Whether a definition names the file as a table. */
  isTable?: (file: Named) => boolean;
  warn?: (warning: Warning) => void;
}

/** Opens the entries one by one, and closes the archive after the last. */
export async function* entriesOf(
  file: Named & { isStream: boolean },
  { bytes, wasPacked }: OpenBytes,
  limits: Limits,
  { isTable, warn }: ArchiveOptions,
) {
  const { name, path } = file;
  const opening =
    path === undefined || file.isStream || wasPacked
      ? ZipArchive.ofStream(bytes, name, limits)
      : ZipArchive.ofFile(path, name, limits);
  const archive = await opening.finally(() => bytes.close());
  try {
    const isOneTable = isTable?.(file) ?? false;
    const isWanted = (entry: ZipEntry) =>
      isOneTable ? isNamedAsTable(entry.path) : (isTable?.({ name: entry.name }) ?? false);
    const chosen = await chooseEntries(await archive.entries(), { name, limits, isWanted, warn });
    // An upload may be given the name of its table.
    const namesTable = isOneTable || !(path || isNameless(name) || /\.zip$/i.test(name));
    for (const entry of chosen) {
      const isItself = namesTable && chosen.length === 1 && isNamedAsTable(entry.path);
      const own = limits.ofPart(entry.name);
      const text = { bytesRead: 0 };
      const content = entry.content((count) => (text.bytesRead = count));
      const opened = await openText({ name: entry.name, content }, own);
      yield {
        path: entry.path,
        file: {
          name: isItself ? name : entry.name,
          ...(isOneTable && isWanted(entry) && { path }),
        },
        format: isItself ? formatOfFileName(INPUT_FORMATS, entry.path) : undefined,
        text: Object.assign(text, { text: opened.text }),
        limits: own,
      };
    }
  } finally {
    await archive.close();
  }
}

interface Choosing {
  name: string;
  limits: Limits;
  /** Whether a definition names the entry as a table. */
  isWanted: (entry: ZipEntry) => boolean;
  warn?: (warning: Warning) => void;
}

/** Nobody can name an entry as they would a file in a folder, so an archive of only tables is read too. */
async function chooseEntries(
  entries: ZipEntry[],
  { name, limits, isWanted, warn }: Choosing,
): Promise<ZipEntry[]> {
  const visible = entries.filter(({ path }) => !HIDDEN.test(path));
  const files = visible.filter(({ isLink }) => !isLink);
  const chosen = new Set<ZipEntry>();
  for (const entry of files) {
    const origin = { name: entry.name, content: entry.content() };
    const isData = () => holdsData(origin, limits.ofPart(entry.name));
    if (isWanted(entry) || (!/\.zip$/i.test(entry.path) && (await isData()))) chosen.add(entry);
  }
  if (chosen.size === 0)
    for (const entry of files)
      if (isNamedAsTable(entry.path) && !/\.zip$/i.test(entry.path)) chosen.add(entry);

  const others = visible.filter((entry) => !chosen.has(entry));
  if (chosen.size === 0) {
    const example = others.length > 0 ? `, only such as ${others[0].path}` : '';
    const message = `There are no RDF files or tables in the ZIP archive ${name}${example}.`;
    throw new QuadcubeError('invalid', message);
  }
  const { length: count, 0: first } = others;
  if (first)
    warn?.({ code: 'entries-passed-over', message: PASSED_OVER, count, example: first.name });
  return [...chosen];
}
