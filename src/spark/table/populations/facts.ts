/** A defined cube's facts or, after a roll-up, the summaries that stand for them. */
import type { Dimension } from '../../../olap/cube/cube.js';
import { TYPE } from '../../../olap/cube/vocabulary.js';
import { pathOf, type Facts, type Route } from '../../../olap/definition/facts.js';
import { FACTS_GONE, linksToFacts } from '../../../olap/table/facts/gone-facts.js';
import {
  checkOneGrain,
  factAmongSummaries,
  FACTS_OUTSIDE,
} from '../../../olap/table/facts/population.js';
import { iri, type Term } from '../../../rdf/term.js';
import { qc } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { follow, startingAt } from '../../olap/follow.js';
import type { Derivation } from '../../olap/outline/derivation.js';
import { codeColumns, type Outline } from '../../olap/outline/outline.js';
import { warnOf } from '../../olap/warnings.js';
import { sameTerms } from '../../sql/same-terms.js';
import { text, type Sql } from '../../sql/text.js';
import type { SparkSnapshot } from '../../warehouse/snapshot.js';
import { Population } from './population.js';

export interface FactPopulation {
  population: Population;
  isRolledUp: boolean;
  /** For each dimension, the codes that some entry has. */
  codes: Map<Dimension, Uint32Array>;
  warnings: Warning[];
}

/** A relation `(unit, g)`. */
export const instancesOf = (snapshot: SparkSnapshot, type: Term): Sql =>
  `(SELECT s AS unit, g FROM ${snapshot.quads([TYPE])} WHERE o = ${text(type)})`;

export function factPopulation(
  facts: Facts,
  outline: Outline,
  derivation: Derivation,
): Promise<FactPopulation> {
  const { snapshot, workspace } = derivation;
  const { cube, cells } = outline;
  const entriesOf = (type: Term) => `SELECT unit ${codeColumns(cube)}
    FROM ${instancesOf(snapshot, type)} JOIN ${cells} ON ${sameTerms(['g', 'asserted'])}`;
  const someOf = async (type: Term) =>
    (await workspace.rows<{ unit: Term }>(`SELECT unit FROM (${entriesOf(type)}) LIMIT 1`)).at(0);

  return derivation.once(['facts'], async () => {
    const isRolledUp = snapshot.predicates.has(iri(qc.facts)) && !!(await someOf(iri(qc.Summary)));
    const left = isRolledUp && (await someOf(facts.class));
    if (left) throw factAmongSummaries(left.unit);
    const type = isRolledUp ? iri(qc.Summary) : facts.class;
    const population = await Population.of(entriesOf(type), derivation);

    const found = await workspace.rows<{ d: number; code: number }>(
      `SELECT DISTINCT d - 1 AS d, code FROM ${population.view}
      LATERAL VIEW posexplode(array(0${codeColumns(cube)})) AS d, code`,
    );
    const codesAt = (place: number) =>
      Uint32Array.from(
        found.filter(({ d }) => d === place),
        ({ code }) => code,
      );
    const codes = new Map(cube.dimensions.map((dimension, d) => [dimension, codesAt(d)]));
    if (isRolledUp) checkOneGrain(cube, (dimension) => codes.get(dimension)!);

    const warnings: Warning[] = [];
    const strays = factsOutside(facts, cells, snapshot);
    await warnOf(FACTS_OUTSIDE, strays, workspace, (warning) => warnings.push(warning));
    return { population, isRolledUp, codes, warnings };
  });
}

/** Selects as `example` the facts that are typed in no module. */
function factsOutside(facts: Facts, cells: string, snapshot: SparkSnapshot): Sql {
  const tests = facts.conditions.map(
    ({ property, value }) =>
      ` AND unit IN (SELECT s FROM ${snapshot.quads([property])} WHERE ${value ? `o = ${text(value)}` : 'true'})`,
  );
  return `SELECT unit AS example FROM (
      SELECT unit, count(module) AS modules FROM ${instancesOf(snapshot, facts.class)}
      LEFT JOIN (SELECT explode(array(asserted, inferred)) AS module FROM ${cells}) ON ${sameTerms(['g', 'module'])}
      GROUP BY unit
    ) WHERE modules = 0${tests.join('')}`;
}

/** Warns where a route follows a link from the facts' table to itself, and its target's row is gone. */
export async function goneFacts(
  routes: Route[],
  facts: Facts,
  population: Population,
  derivation: Derivation,
): Promise<Warning[]> {
  const { snapshot, workspace } = derivation;
  const links = routes.flatMap((route) => linksToFacts(facts, route));
  const warnings: Warning[] = [];
  for (const column of new Map(links.map((link) => [link.property, link])).values()) {
    const own = await derivation.once(['gone', column.property], async () => {
      const starts = startingAt(population.units());
      const targets = await follow(starts, pathOf(facts.columnRoute(column)), derivation);
      const gone = `SELECT t AS example FROM ${targets} EXCEPT SELECT s FROM ${snapshot.quads([TYPE, iri(qc.key)])}`;
      const found: Warning[] = [];
      await warnOf(FACTS_GONE, gone, workspace, (warning) => found.push(warning));
      return found;
    });
    warnings.push(...own);
  }
  return warnings;
}
