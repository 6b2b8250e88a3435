/** What a definition's names are resolved against: a dataset's tables, its definition and its predicates. */
import { iri } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Workspace } from '../workspace.js';
import { excerptOf, type Source, type Statement } from './source.js';

const WHOLE = [qc.table, qc.definition].map(iri);
const ANYTHING = '<urn:quadcube:anything>';

/** Every other predicate has one triple, which says only that it is in use. */
export async function outlineOf(source: Source, workspace: Workspace): Promise<Snapshot> {
  const stated = WHOLE.some((predicate) => source.predicates.has(predicate))
    ? await workspace.rows<Statement>(`SELECT s, p, o, g FROM ${source.quads(WHOLE)}`)
    : [];
  const others = [...source.predicates.keys()].filter((predicate) => !WHOLE.includes(predicate));
  const used = others.sort().map((p) => ({ s: ANYTHING, p, o: ANYTHING }));
  return excerptOf([...stated, ...used], source.prefixes);
}
