/** What building a cube does with what is there already, as in `olap/build/previous.ts`. */
import { keptNames, type KeptNames } from '../../olap/build/kept-names.js';
import * as messages from '../../olap/build/messages.js';
import type { NamedDimension } from '../../olap/build/plan.js';
import { GENERATED } from '../../olap/build/write.js';
import { MODULE_SUFFIXES } from '../../olap/cube/modules.js';
import { ckr, META_GRAPHS, olap, TYPE } from '../../olap/cube/vocabulary.js';
import { iri, type Term } from '../../rdf/term.js';
import { qc, rdfs } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { isPlainSql } from '../expressions/term-parts.js';
import { hasRows, termSet, unionAll } from '../olap/tables.js';
import { warnOf } from '../olap/warnings.js';
import { list, text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { blankNodesOf, instancesOf } from './facts.js';
import { excerptOf, type Source, type Statement } from './source.js';
import { unusedMembers } from './unused-members.js';

/** `withSuffix` in SQL. */
export const suffixed = (term: Sql, suffix: string): Sql =>
  `IF(endswith(${term}, '>'), concat(rtrim('>', ${term}), ${text(`${suffix}>`)}), concat(${term}, ${text(suffix)}))`;

const meta = (source: Source, predicates: Term[], object?: Term): Sql =>
  `SELECT s, p, o FROM ${source.quads(predicates)}
  WHERE g IN ${list(META_GRAPHS)} ${object ? `AND o = ${text(object)}` : ''}`;

const cellsOf = (source: Source): Sql =>
  `(SELECT s FROM (${meta(source, [TYPE], olap.Cell)} UNION ALL ${meta(source, [ckr.hasAssertedModule])}))
  EXCEPT (SELECT s FROM (${meta(source, [TYPE], ckr.Null)}))`;

const dimensionsOf = (source: Source): Sql =>
  `SELECT DISTINCT s FROM (${meta(source, [iri(rdfs.subPropertyOf)], olap.hasDimensionAttributeValue)}) WHERE s <> o`;

export async function checkBuildable(source: Source, isDefined: boolean, workspace: Workspace) {
  const signs = [
    `SELECT true AS isRolledUp FROM (${instancesOf(source, iri(qc.Summary))})`,
    `SELECT true FROM (${meta(source, [iri(qc.grouped)])})`,
    ...(isDefined ? [] : [cellsOf, dimensionsOf]).map((of) => `SELECT false FROM (${of(source)})`),
  ];
  const [{ isRolledUp }] = await workspace.rows<{ isRolledUp: boolean | null }>(
    `SELECT bool_and(isRolledUp) AS isRolledUp FROM (${unionAll(signs)})`,
  );
  if (isRolledUp !== null) throw isRolledUp ? messages.rolledUpCube() : messages.undefinedCube();
}

export interface Previous<Dimension> {
  /** The inferred modules `g`, which keep what they say about a fact. */
  inferred: Sql;
  /** The nodes `s` that were facts, or their blank nodes, and are not any more. */
  released: Sql;
  /** The generated quads that go. */
  stale: Sql;
  /** The new dimensions, with the names that their members must keep. */
  dimensions: Dimension[];
}

export interface Replacement<Dimension> {
  /** The class of the facts so far. */
  formerClass: Term;
  /** A SELECT of the nodes `s` that go to cells. */
  moving: Sql;
  name: (kept?: KeptNames) => Dimension[];
}

/** A cell that holds knowledge besides facts stays, with the members that it needs. */
export async function readPrevious<Dimension extends NamedDimension>(
  source: Source,
  { formerClass, moving, name }: Replacement<Dimension>,
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<Previous<Dimension>> {
  const stored = async (select: Sql) => `SELECT * FROM ${await workspace.materialize(select)}`;
  const [asserted, closure] = MODULE_SUFFIXES.map((suffix) => suffixed('s', suffix));
  const modules = await stored(`SELECT DISTINCT s AS cell, g, isInferred FROM (${cellsOf(source)})
    LEFT JOIN (SELECT s, o AS own FROM (${meta(source, [ckr.hasAssertedModule])})) USING (s)
    LEFT JOIN (SELECT o AS s, s AS closure FROM (${meta(source, [ckr.closureOf])})) USING (s)
    LATERAL VIEW stack(2, coalesce(own, ${asserted}), false, coalesce(closure, ${closure}), true) AS g, isInferred`);
  const placed = `SELECT s FROM (${instancesOf(source, formerClass)}) SEMI JOIN (${modules}) USING (g)`;
  const blanks = await blankNodesOf(source, placed, formerClass, workspace);
  const former = blanks ? `${placed} UNION ALL SELECT t FROM ${blanks}` : placed;
  const released = await stored(`(${former}) EXCEPT (${moving})`);

  const leaving = `SELECT DISTINCT s, true AS leaves FROM (${unionAll([moving, released])})`;
  const holding = await stored(`SELECT DISTINCT cell, g, isInferred
    FROM (SELECT DISTINCT s, g FROM ${source.quads()}) LEFT JOIN (${leaving}) USING (s) JOIN (${modules}) USING (g)
    WHERE isInferred OR leaves IS NULL`);
  const inferred = `SELECT DISTINCT g FROM (${holding}) WHERE isInferred`;
  const properties = (await workspace.rows<{ s: Term }>(dimensionsOf(source))).map(({ s }) => s);
  const needed = `SELECT cell AS s FROM (${holding})`;
  let [dimensions, unused]: [Dimension[], Term[]] = [name(), []];
  if (await hasRows(needed, workspace)) {
    const coordinates = await workspace.rows<Statement>(`SELECT min(s) AS s, o FROM (
      SELECT s, o FROM (${meta(source, properties)}) SEMI JOIN (${needed}) USING (s)
      UNION ALL SELECT s, NULL FROM (${needed})) GROUP BY o ORDER BY s`);
    const links = [olap.atLevel, olap.directlyRollsUpTo, olap.rollsUpTo, iri(qc.key), iri(qc.node)];
    const members = await workspace.rows<Statement>(
      `SELECT *, ${text(ckr.global)} AS g FROM (${meta(source, links)})`,
    );
    const excerpt = excerptOf(members);
    const ids = () => unusedMembers(excerpt, coordinates, properties, dimensions);
    if (ids().length > 0) dimensions = name(keptNames(excerpt, ids()));
    unused = Array.from(ids(), (id) => excerpt.dictionary.term(id));
    await warnOf(
      messages.STALE_INFERENCES,
      `SELECT g AS example FROM (${inferred})`,
      workspace,
      warn,
    );
  }

  const staying = await termSet(unused, workspace);
  const gone = unionAll([
    `(SELECT cell AS s FROM (${modules})) EXCEPT (${needed})`,
    `SELECT s FROM (${meta(source, [iri(qc.key)])}) WHERE s NOT IN ${staying}`,
    `SELECT s FROM (${meta(source, [qc.name, qc.definition].map(iri))})`,
  ]);
  const stale = `SELECT s, p, o, g FROM ${source.quads([...GENERATED, ...properties])} SEMI JOIN (${gone}) USING (s)
    WHERE g = ${text(ckr.global)} AND (p <> ${text(iri(rdfs.label))} OR ${isPlainSql('o')})`;
  return { inferred, released, stale, dimensions };
}
