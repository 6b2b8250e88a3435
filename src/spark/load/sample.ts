/** What a guess at a cube sees of a dataset on the cluster. */
import { iri } from '../../rdf/term.js';
import { qc, rdf } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { SnapshotData } from '../../store/snapshot.js';
import { excerptOf, type Source, type Statement } from '../build/source.js';
import { HELD_ORDER } from './tables/link-targets.js';
import { text } from '../sql/text.js';
import type { Workspace } from '../workspace.js';

/** A class with no more instances is kept whole, since those are what the others link to. */
const SMALL_CLASS = 1 / 100;

/** All of a small dataset. Of a large one, some subjects with all their triples, chosen by a hash. */
export async function sampleOf(
  source: Source,
  workspace: Workspace,
): Promise<{ snapshot: SnapshotData; warnings: Warning[] }> {
  const size = [...source.predicates.values()].reduce((sum, count) => sum + count, 0);
  const every = Math.ceil(size / thresholds.sampledQuads);
  const typed = source.quads([iri(rdf.type)]);
  const small = `SELECT o FROM ${typed} GROUP BY o HAVING count(*) <= ${thresholds.sampledQuads * SMALL_CLASS}`;
  const isChosen = `pmod(xxhash64(s), ${every}) = 0 OR p IN (${text(iri(qc.table))}, ${text(iri(qc.definition))})
    OR s IN (SELECT s FROM ${typed} WHERE o IN (${small}))`;
  const statements = await workspace.rows<Statement>(
    `SELECT s, p, o, g FROM ${source.quads()} WHERE ${every > 1 ? isChosen : 'true'} ORDER BY ${HELD_ORDER}, p, o`,
  );
  const snapshot = excerptOf(statements, source.prefixes).data;
  const seen = `${statements.length} of its ${size} quads`;
  return { snapshot, warnings: every > 1 ? [sampledGuess('the dataset', seen)] : [] };
}

export const sampledGuess = (what: string, example: string): Warning => ({
  code: 'sampled-guess',
  message: `The cube is guessed from a sample of ${what}, so a key or a hierarchy may not hold in the rest. Check its definition.`,
  count: 1,
  example,
});
