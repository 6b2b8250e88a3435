/** Which part of a form is a cube's definition, and which table each other part is. */
import { INPUT_FORMATS, formatOfFileName, isTableFormat } from '../../formats/formats.js';
import { stemOf } from '../../formats/tables/rdf/names.js';
import type { Definition } from '../../olap/definition/schema.js';
import type { Part } from './upload.js';

/** The bytes of a part that are searched for a definition's keys. A definition is never that long. */
const MOST_SEARCHED = 1 << 20;

/** A part named `cube` whose file is `cube.trig` is data. */
export function isNamedAsDefinition({ field, name, mediaType }: Part): boolean {
  if (/\.ya?ml$/i.test(name) || /[/+-]yaml$/.test(mediaType)) return true;
  if (field !== 'cube' && field !== 'definition') return false;
  return /\.json$/i.test(name) || !formatOfFileName(INPUT_FORMATS, name);
}

/** JSON is a definition or JSON-LD by its keys, whatever its name. Undefined if they do not tell. */
export function isDefinitionText(chunks: Uint8Array[]): boolean | undefined {
  if (!/^\s*[{[]/.test(Buffer.concat(chunks.slice(0, 8)).toString('utf8', 0, 256)))
    return undefined;
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  const bytes = Buffer.concat(chunks, Math.min(size, MOST_SEARCHED));
  if (['"@context"', '"@id"'].some((key) => bytes.includes(key))) return false;
  return /"facts"\s*:/.test(bytes.toString('latin1')) || undefined;
}

/** What a definition calls its tables and their files. */
export function namesOfTables({ tables = {}, facts }: Definition): string[] {
  const files = Object.values(tables).flatMap(({ file = [] }) => file);
  return [
    ...Object.keys(tables),
    ...(typeof facts === 'string' ? [facts] : []),
    ...files.map(stemOf),
  ];
}

/** Where the definition knows a part's field and not its file, as in `sales=@export-7.csv`, the field names it. */
export function withTableName(part: Part, tables: string[]): Part {
  const { field, name, format = formatOfFileName(INPUT_FORMATS, name) } = part;
  if (tables.includes(stemOf(name)) || !tables.includes(stemOf(field))) return part;
  return format && !isTableFormat(format) ? part : { ...part, name: field, format };
}
