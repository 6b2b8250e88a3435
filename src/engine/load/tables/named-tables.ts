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
import { isNameless, tableNameOf } from '../../../formats/tables/rdf/names.js';
import { settingsOf, tableNamed } from '../../../olap/definition/defined-tables.js';
import { wrongDefinition } from '../../../olap/definition/refusal.js';
import type { Definition } from '../../../olap/definition/schema.js';
import { unknownName } from '../../../olap/refusal.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { NamedTable } from '../../../olap/suggest/tables/links.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Engine } from '../../engine.js';
import type { LoadOptions } from '../load-options.js';
import { FileReading } from './file-reading.js';
import type { GivenDefinition } from './given-definition.js';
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
  given?: GivenDefinition,
): Promise<SortedSources> {
  const found = new TableFiles();
  found.given = given;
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
  try {
    const groups = await groupFiles(readings, { held: [], given, isCube: false, warnings });
    if (given) checkNames(given.definition, groups);
    return { tables: await namedTablesOf(groups, given?.definition), others, warnings };
  } catch (error) {
    const ambiguity = error instanceof QuadcubeError && error.ambiguity;
    if (ambiguity) {
      const { file: name } = ambiguity;
      ambiguity.table ??= given?.filesLike({ name }).at(0)?.table ?? tableNameOf(name);
    }
    throw error;
  }
}

function checkNames(definition: Definition, groups: TableGroup[]): void {
  const names = groups.map(({ name }) => name);
  const unknown = Object.keys(definition.tables!).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const problem = unknownName('table', JSON.stringify(unknown), names);
  throw wrongDefinition(definition, ['tables', unknown], problem);
}

export async function namedTablesOf(
  groups: TableGroup[],
  definition?: Definition,
): Promise<NamedTable[]> {
  const named: NamedTable[] = [];
  for (const group of groups) {
    const settings = settingsOf(tableNamed(definition, group.name) ?? {});
    const { tables } = await group.read(settings);
    const files = group.files.map(({ source }) => source.name).filter((name) => !isNameless(name));
    named.push({ name: group.name, files, table: joinTables(tables), settings });
  }
  return named;
}
