/** The facts of a definition and their blank nodes, as SELECTs. */
import { subclassInstances } from '../../olap/build/messages.js';
import { noFacts } from '../../olap/build/plan.js';
import { TYPE } from '../../olap/cube/vocabulary.js';
import { Facts } from '../../olap/definition/facts.js';
import { QB } from '../../olap/definition/observations.js';
import { iri, type Term } from '../../rdf/term.js';
import { rdfs } from '../../rdf/vocabulary.js';
import type { Warning } from '../../rdf/warnings.js';
import { isBlankSql } from '../expressions/term-parts.js';
import { closure, startingAt, step } from '../olap/follow.js';
import { hasRows } from '../olap/tables.js';
import { warnOf } from '../olap/warnings.js';
import { text, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { endsOf, excerptOf, type Source, type Statement } from './source.js';

const SUBCLASS_OF = iri(rdfs.subClassOf);

/** `s` and the graph `g` that says so. */
export const instancesOf = (source: Source, type: Term): Sql =>
  `SELECT s, g FROM ${source.quads([TYPE])} WHERE o = ${text(type)}`;

/** A SELECT of `s`, which may repeat a fact. */
export function factNodes(source: Source, facts: Facts): Sql {
  const typed = `SELECT s FROM (${instancesOf(source, facts.class)})`;
  const observed = `SELECT s FROM ${source.quads([iri(`${QB}dataSet`)])}`;
  const areObservations = facts.class === iri(`${QB}Observation`);
  return meetingConditions(
    source,
    facts,
    areObservations ? `${typed} UNION ALL ${observed}` : typed,
  );
}

function meetingConditions(source: Source, { conditions }: Facts, nodes: Sql): Sql {
  return conditions.reduce((left, { property, value }) => {
    const having = `SELECT s FROM ${source.quads([property])} WHERE ${value ? `o = ${text(value)}` : 'true'}`;
    return `SELECT s FROM (${left}) SEMI JOIN (${having}) USING (s)`;
  }, nodes);
}

export async function requireFacts(source: Source, facts: Facts, workspace: Workspace) {
  if (facts.table || (await hasRows(factNodes(source, facts), workspace))) return;
  const classes = await workspace.rows<Statement>(
    `SELECT min(s) AS s, p, o FROM ${source.quads([TYPE])} GROUP BY p, o ORDER BY o`,
  );
  throw noFacts(new Facts(excerptOf(classes, source.prefixes), facts.definition));
}

export async function warnOfSubclasses(
  source: Source,
  facts: Facts,
  workspace: Workspace,
  warn: (warning: Warning) => void,
): Promise<void> {
  if (!source.predicates.has(SUBCLASS_OF)) return;
  const down = { type: 'inverse', path: { type: 'link', predicate: SUBCLASS_OF } } as const;
  const top = `SELECT ${text(facts.class)} AS s`;
  const subclasses = await endsOf(source, top, { type: 'one-or-more', path: down }, workspace);
  const others = `(SELECT s FROM ${source.quads([TYPE])} SEMI JOIN ${subclasses} ON o = t)
    EXCEPT (${factNodes(source, facts)})`;
  const left = `SELECT s AS example FROM (${meetingConditions(source, facts, others)})`;
  await warnOf(subclassInstances(facts.shorten(facts.class)), left, workspace, warn);
}

/** A relation of each owner `unit` and blank node `t` that hangs from it, if there are any. No instance of `type` does. */
export async function blankNodesOf(
  source: Source,
  owners: Sql,
  type: Term,
  workspace: Workspace,
): Promise<Sql | undefined> {
  const toBlanks = `SELECT s, o FROM ${source.quads()} WHERE ${isBlankSql('o')}`;
  if (!(await hasRows(toBlanks, workspace))) return undefined;
  const barred = `SELECT s AS o FROM (${instancesOf(source, type)}) UNION ALL SELECT s FROM (${owners})`;
  const links = await workspace.materialize(
    `SELECT DISTINCT s, o FROM (${toBlanks}) ANTI JOIN (${barred}) USING (o)`,
  );
  const onwards = (ways: Sql) => step(ways, links);
  return closure(onwards(startingAt(`(${owners})`, 's')), onwards, workspace);
}
