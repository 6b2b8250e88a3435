import { storedTables } from '../../formats/tables/description.js';
import { namespaceOf } from '../../formats/tables/rdf/names.js';
import { QuadcubeError } from '../../runtime/errors.js';
import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import type { Template } from '../../sparql/prepared/template.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Templates } from './templates.js';

/**
 * A text may use the prefixes of a dataset's tables without declaring them. They are looked up only
 * once it has failed without them, so that no other text pays for them. Such a text gives no
 * template, since it means something else in another dataset.
 */
export function parseWithTablePrefixes<Parsed extends object>(
  templates: Templates<Parsed>,
  text: string,
  options: ParseOptions,
  snapshot: Snapshot,
): { parsed: Parsed; template?: Template<Parsed> } {
  try {
    return templates.parse(text, options);
  } catch (error) {
    if (!lacksPrefix(error)) throw error;
    const prefixes = { ...tablePrefixes(snapshot), ...options.prefixes };
    return { parsed: templates.parse(text, { base: options.base, prefixes }).parsed };
  }
}

export const lacksPrefix = (error: unknown): boolean =>
  error instanceof QuadcubeError && error.message.includes('is not declared');

export function tablePrefixes(snapshot: Snapshot): Record<string, string> {
  const namespaces = new Set(storedTables(snapshot).map(namespaceOf));
  const all = Object.entries(snapshot.data.prefixes);
  return Object.fromEntries(all.filter(([, namespace]) => namespaces.has(namespace)));
}
