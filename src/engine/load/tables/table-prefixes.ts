/** Each table's name is a prefix for its properties. */
import { parseDescription, type TableDescription } from '../../../formats/tables/description.js';
import { freeName, namespaceOf, prefixOf } from '../../../formats/tables/rdf/names.js';
import { iri } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { Fragment } from '../../../store/change/fragment.js';
import { Dictionary } from '../../../store/dictionary/dictionary.js';
import { TermTable } from '../../../store/dictionary/term-table.js';

/** Jobs know these without a declaration. */
const STANDARD = ['rdf', 'rdfs', 'owl', 'xsd', 'ckr', 'olap', 'qc'];

/** A prefix that means something else already is left alone, and the table gets another. */
export function withTablePrefixes(
  known: Record<string, string>,
  tables: TableDescription[],
): { prefixes: Record<string, string>; warnings: Warning[] } {
  const prefixes = { ...known };
  const warnings: Warning[] = [];
  for (const table of tables) {
    const [namespace, wanted] = [namespaceOf(table), prefixOf(table.name)];
    const isTaken = (name: string) =>
      Object.hasOwn(prefixes, name) ? prefixes[name] !== namespace : STANDARD.includes(name);
    const prefix = freeName(wanted, isTaken);
    if (prefix !== wanted && !Object.hasOwn(prefixes, prefix)) {
      const message = `The prefix ${wanted}: is in use, so that of the table ${table.name} is ${prefix}:.`;
      warnings.push({ code: 'prefix-taken', message, count: 1, example: `${prefix}:` });
    }
    prefixes[prefix] = namespace;
  }
  return { prefixes, warnings };
}

/** The tables that a reader's fragment describes. */
export function descriptionsIn({ terms, added }: Fragment): TableDescription[] {
  const dictionary = new Dictionary([new TermTable(terms)]);
  const at = added.predicates.indexOf(dictionary.find(iri(qc.table)));
  if (at < 0) return [];
  const objects = added.columns[1].subarray(added.starts[at], added.starts[at + 1]);
  return [...objects].flatMap((object) => parseDescription(dictionary.term(object)) ?? []);
}
