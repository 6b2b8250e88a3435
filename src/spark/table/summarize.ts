/**
 * The second half of a defined cube's roll-up, as in `olap/summary/summarize.ts`. The cluster tallies the
 * summaries, and Node spells their values a batch at a time.
 */
import { ckr, META_GRAPHS, TYPE } from '../../olap/cube/vocabulary.js';
import { measureProperty, partProperty } from '../../olap/definition/iris.js';
import { placing } from '../../olap/definition/refusal.js';
import { canCombine } from '../../olap/graph/partials.js';
import { wrongParameter } from '../../olap/refusal.js';
import { MEASURE_DROPPED } from '../../olap/summary/summarize.js';
import { planDefined } from '../../olap/table/planning/plan-measures.js';
import { iri, literal, type Term } from '../../rdf/term.js';
import { qc } from '../../rdf/vocabulary.js';
import { termOf, type Value } from '../../rdf/value.js';
import { filesRelation, localRelation } from '../connect/plans.js';
import { isBlankSql } from '../expressions/term-parts.js';
import { closure, step } from '../olap/follow.js';
import { generatedIri } from '../olap/generated-iris.js';
import type { StepRun } from '../olap/operator.js';
import { Derivation } from '../olap/outline/derivation.js';
import { withCells } from '../olap/outline/outline.js';
import { table, unionAll } from '../olap/tables.js';
import { sameTerms } from '../sql/same-terms.js';
import { list, text, type Sql } from '../sql/text.js';
import type { Change } from '../warehouse/change.js';
import type { SparkSnapshot } from '../warehouse/snapshot.js';
import { CHARACTERS_AT_ONCE, PARQUET, type Workspace } from '../workspace.js';
import { tallyGroups, type Groups } from './groups.js';
import { measureUnits, ofStored, type Measured } from './measures.js';
import { instancesOf } from './populations/facts.js';
import { SparkReader } from './reader.js';
import { storedCounts } from './tallies/summaries.js';
import { countTally } from './tallies/values.js';

/** What a summary says under one property, and under those of its parts. */
interface Result {
  property: Term;
  name: string;
  measured: Pick<Measured, 'wanted' | 'tally'>;
}

const refusalOf = (name: string) => (problem: string) =>
  wrongParameter(`measures.${name}`, problem);

export async function summarize(
  snapshot: SparkSnapshot,
  workspace: Workspace,
  { warn }: StepRun,
): Promise<Change> {
  const reader = await SparkReader.open(new Derivation(snapshot, workspace));
  const { population } = reader.units!;
  const places = await workspace.materialize(`
    SELECT unit, ${generatedIri('summary', ['sort_array(collect_list(cell))'])} AS summary,
      collect_list(asserted) AS modules
    FROM ${withCells(population.view, reader.outline)} GROUP BY unit`);
  const [{ count }] = await workspace.rows<{ count: number }>(
    `SELECT count(DISTINCT summary) AS count FROM ${places}`,
  );
  const { results, dropped } = resultsOf(reader, count < population.size);
  for (const name of dropped) warn({ ...MEASURE_DROPPED, example: name });
  await population.widen(
    results.flatMap(({ measured }) => measured.wanted),
    reader.derivation,
  );
  const tallies = results.map(({ name, measured }) => {
    const refusal = refusalOf(name);
    return { tally: placing(refusal, () => measured.tally()), refusal };
  });
  await reader.warnOfGoneFacts();
  for (const warning of reader.warnings) warn(warning);
  if (count === 0) return {};

  const rows = `(SELECT wide.*, summary FROM ${population.view} wide
    JOIN ${places} places ON ${sameTerms(['wide.unit', 'places.unit'])})`;
  const grouping = { rows, keys: ['summary'], sets: [[0]], repeats: population.repeats };
  const said = await saveResults(tallyGroups(grouping, tallies, workspace, count), results, reader);
  const modules = `(SELECT DISTINCT summary, g FROM ${places} LATERAL VIEW explode(modules) AS g)`;
  const notes = dropped.map((name) => [iri(qc.cube), iri(qc.dropped), literal(name), ckr.global]);
  return {
    added: unionAll([
      `SELECT s, p, o, g FROM ${said} JOIN ${modules} ON ${sameTerms(['s', 'summary'])}`,
      `SELECT summary, ${text(TYPE)}, ${text(iri(qc.Summary))}, g FROM ${modules}`,
      `SELECT * FROM ${await table(['s', 'p', 'o', 'g'], notes, workspace)}`,
    ]),
    removed: `SELECT s, p, o, g FROM ${snapshot.quads()}
      SEMI JOIN ${await withBlankNodes(places, reader)} ON ${sameTerms(['s', 't'])}
      WHERE g NOT IN ${list(META_GRAPHS)}`,
  };
}

/** `merges` says that some summary is made of several units. */
function resultsOf(reader: SparkReader, merges: boolean) {
  const { definition } = reader.facts!;
  const property = iri(qc.facts);
  const counted = reader.isRolledUp
    ? ofStored(reader, [[property, 'numbers']], ([column]) => storedCounts(column))
    : { wanted: [], tally: countTally };
  const results: Result[] = [{ property, name: 'facts', measured: counted }];
  const dropped: string[] = [];
  for (const [name, { function: own }] of Object.entries(definition.measures)) {
    if (reader.dropped.includes(name)) continue;
    if (reader.isRolledUp && merges && !canCombine(own)) {
      dropped.push(name);
      continue;
    }
    const planned = placing(refusalOf(name), () => planDefined(reader, name));
    const measured = measureUnits(reader, planned);
    results.push({ property: measureProperty(definition, name), name, measured });
  }
  return { results, dropped };
}

/** Gives a view of `(s, p, o)`. */
async function saveResults(
  batches: AsyncIterable<Groups>,
  results: Result[],
  { facts, derivation: { workspace } }: SparkReader,
): Promise<string> {
  const folder = workspace.newFolder();
  let triples: Record<'s' | 'p' | 'o', Term[]> = { s: [], p: [], o: [] };
  let [characters, pieces] = [0, 0];
  const say = (summary: Term, property: Term, value: Value | undefined) => {
    if (!value) return;
    const term = termOf(value);
    triples.s.push(summary);
    triples.p.push(property);
    triples.o.push(term);
    characters += summary.length + property.length + term.length;
  };
  const flush = async () => {
    await workspace.save(localRelation(triples), `${folder}/${pieces++}`);
    [triples, characters] = [{ s: [], p: [], o: [] }, 0];
  };
  for await (const { keys, outcomes } of batches) {
    for (const [group, summary] of (keys[0] as Term[]).entries()) {
      if (characters > CHARACTERS_AT_ONCE) await flush();
      results.forEach(({ property, name }, i) => {
        const { value, parts = {} } = outcomes[i][group];
        say(summary, property, value);
        for (const [part, own] of Object.entries(parts))
          say(summary, partProperty(facts!.definition, name, part), own);
      });
    }
  }
  await flush();
  return workspace.view(filesRelation(PARQUET, `${folder}/*`));
}

/** A relation with a column `t` of the units, and of the blank nodes that hang from them and are no facts. */
function withBlankNodes(units: string, { facts, derivation }: SparkReader): Promise<Sql> {
  const { snapshot } = derivation;
  const links = `(SELECT s, p, o FROM ${snapshot.quads()}
    ANTI JOIN ${instancesOf(snapshot, facts!.class)} others ON o = others.unit WHERE ${isBlankSql('o')})`;
  return closure(
    `(SELECT '' AS unit, unit AS t FROM ${units})`,
    (rows) => step(rows, links),
    derivation.workspace,
  );
}
