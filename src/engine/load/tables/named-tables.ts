/** Tables as a load without a definition would read them, for a definition to be guessed from. */
import { isTableFormat } from '../../../formats/formats.js';
import {
  areArriving,
  arrivingDocuments,
  listDocuments,
  openEach,
  type Source,
  type Sources,
} from '../../../formats/read/open-documents.js';
import { joinTables } from '../../../formats/tables/rdf/join-tables.js';
import { isNameless } from '../../../formats/tables/rdf/names.js';
import type { NamedTable } from '../../../olap/suggest/tables/links.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Engine } from '../../engine.js';
import type { LoadOptions } from '../load-options.js';
import { FileReading } from './file-reading.js';
import { groupFiles } from './group-files.js';
import { TableFiles } from './table-files.js';
import type { TableGroup } from './table-group.js';

export interface SortedSources {
  tables: NamedTable[];
  /** The sources that are no plain tables. A stream among them has been read into memory. */
  others: Source[];
  /** Those of the tables themselves are not among them. */
  warnings: Warning[];
}

export async function readNamedTables(
  engine: Pick<Engine, 'pool' | 'settings'>,
  sources: Sources,
  { format, signal }: Pick<LoadOptions, 'format' | 'signal'> = {},
): Promise<SortedSources> {
  const found = new TableFiles();
  const told: Warning[] = [];
  const warn = (warning: Warning) => void told.push(warning);
  const options = { format, limits: engine.settings.limits, passedOver: found.passedOver, warn };
  const others: Source[] = [];
  const files = areArriving(sources)
    ? arrivingDocuments(sources, options)
    : await listDocuments([sources].flat(), options);
  for await (const [file, document] of openEach(files)) {
    if (signal?.aborted) await document.close();
    signal?.throwIfAborted();
    if (isTableFormat(document.format)) await found.add(file, document, () => {});
    else if (file.path !== undefined && !file.isStream) {
      await document.close();
      others.push(file.path);
    } else {
      const chunks: Uint8Array[] = [];
      for await (const chunk of document.chunks(1 << 20)) chunks.push(chunk);
      others.push({ name: file.name, format: document.format, content: Buffer.concat(chunks) });
    }
  }
  const warnings = [...found.warnings, ...told];
  const readings = found.files.map((file) => new FileReading(engine, file, signal));
  const groups = await groupFiles(readings, { held: [], isCube: false, warnings });
  return { tables: await namedTablesOf(groups), others, warnings };
}

export async function namedTablesOf(groups: TableGroup[]): Promise<NamedTable[]> {
  const named: NamedTable[] = [];
  for (const group of groups) {
    const { tables } = await group.read({});
    const files = group.files.map(({ source }) => source.name).filter((name) => !isNameless(name));
    named.push({ name: group.name, files, table: joinTables(tables) });
  }
  return named;
}
