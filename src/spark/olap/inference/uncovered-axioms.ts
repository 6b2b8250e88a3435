import {
  NO_AXIOM_OBJECT,
  uncoveredKinds,
  type UncoveredKind,
} from '../../../olap/inference/uncovered-axioms.js';
import { iri } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { RuleName } from '../../../reasoning/rules/names.js';
import { list, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import type { Workspace } from '../../workspace.js';
import { unionAll } from '../tables.js';

function axiomsOf({ predicate, object, isLongChain }: UncoveredKind, snapshot: SparkSnapshot): Sql {
  const stated = snapshot.quads([predicate]);
  if (object) return `${stated} WHERE o IN ${list([object])}`;
  if (!isLongChain) return `${stated} WHERE o NOT IN ${list([NO_AXIOM_OBJECT])}`;
  const rests = snapshot.quads([iri(rdf.rest)]);
  return `${stated} ANTI JOIN (
      SELECT head.s AS o FROM ${rests} head JOIN ${rests} tail ON head.o = tail.s
      WHERE tail.o IN ${list([iri(rdf.nil)])}
    ) USING (o)`;
}

/** The embedded engine's warnings, from one statement for all kinds of axiom. */
export async function uncoveredAxioms(
  snapshot: SparkSnapshot,
  rules: RuleName[],
  workspace: Workspace,
): Promise<Warning[]> {
  const kinds = [...uncoveredKinds(rules)].filter(({ predicate }) =>
    snapshot.predicates.has(predicate),
  );
  if (kinds.length === 0) return [];
  const axioms = kinds.map(
    (kind, i) => `SELECT ${i} AS kind, s, o FROM ${axiomsOf(kind, snapshot)}`,
  );
  const rows = await workspace.rows<{ kind: number; count: number; example: string }>(
    `SELECT kind, count(DISTINCT s, o) AS count, min(s) AS example FROM (${unionAll(axioms)}) GROUP BY kind`,
  );
  return rows
    .sort((a, b) => a.kind - b.kind)
    .map(({ kind, count, example }) => ({ ...kinds[kind].warning, count, example }));
}
