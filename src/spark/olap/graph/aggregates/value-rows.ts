/** All that goes into the results of one aggregate, by the subject and module that it ends up in. */
import type { Aggregate } from '../../../../olap/graph/aggregates/resolve.js';
import { sameTerms } from '../../../sql/same-terms.js';
import { text, type Sql } from '../../../sql/text.js';
import { unionAll } from '../../tables.js';
import type { Aggregating } from './context.js';
import { countedValues, measuredValues } from './counted-values.js';

/**
 * Gives a view with these columns:
 *
 *     role          'value', 'measured', 'partial', or 'result' for that of an earlier step
 *     old_s, p, old_o, g   the quad that is there
 *     s, o          what takes the place of its ends
 *     is_stored     whether those are the ends that it has
 *     is_taken      whether a group took it over
 *     times         how often it counts; 0 where a partial result accounts for it
 *     shared        the fact or the partial result, if other modules have it too
 *     is_aggregated whether the values of `s` in `g` become one
 */
export async function valueRows(aggregate: Aggregate, context: Aggregating): Promise<string> {
  const { property, result, partials } = aggregate;
  const { snapshot, workspace, scope } = context.modules;
  const tagged = (role: string, predicate: string, select: Sql) =>
    `SELECT ${text(role)} AS role, s, ${text(predicate)} AS p, o, g, times, shared FROM (${select})`;
  const earlier = (role: string, predicate: string, shared: Sql) =>
    tagged(
      role,
      predicate,
      `SELECT * FROM (SELECT s, o, g, 1 AS times, ${shared} AS shared FROM ${snapshot.quads([predicate])}) WHERE ${scope.condition}`,
    );

  const all = [
    property
      ? tagged('value', property, await countedValues(aggregate, context))
      : tagged('measured', result, await measuredValues(aggregate, context)),
  ];
  if (partials && snapshot.predicates.has(partials))
    all.push(earlier('partial', partials, 'IF(count(*) OVER (PARTITION BY s, o) > 1, o, NULL)'));
  if (result !== property && snapshot.predicates.has(result))
    all.push(earlier('result', result, 'string(NULL)'));
  const quads = `(${unionAll(all)}) quads`;
  return workspace.materialize(
    context.groups ? regrouped(quads, context) : selected(quads, context),
  );
}

const KEPT = 'role, s AS old_s, p, o AS old_o, quads.g, times, shared';
const about = (end: Sql, name: Sql) => sameTerms([end, `${name}.x`], ['quads.g', `${name}.g`]);

function selected(quads: Sql, { selected: chosen }: Aggregating): Sql {
  return `SELECT ${KEPT}, s, o, role <> 'measured' AS is_stored, false AS is_taken,
      ${chosen ? 'chosen.x IS NOT NULL' : 'true'} AS is_aggregated
    FROM ${quads} ${chosen ? `LEFT JOIN ${chosen} chosen ON ${about('s', 'chosen')}` : ''}`;
}

function regrouped(quads: Sql, { groups, earlierGroups }: Aggregating): Sql {
  const rows = `(SELECT ${KEPT}, coalesce(subjects.replacement, s) AS s, coalesce(objects.replacement, o) AS o,
      subjects.x IS NULL AND objects.x IS NULL AS is_stored, subjects.x IS NOT NULL AS is_taken
    FROM ${quads}
    LEFT JOIN ${groups} subjects ON ${about('s', 'subjects')}
    LEFT JOIN ${groups} objects ON ${about('o', 'objects')} AND role = 'value'
    WHERE role <> 'measured' OR subjects.x IS NOT NULL) regrouped`;
  const isChosen = `bool_or(role = 'partial' OR is_taken AND role <> 'result') OVER (PARTITION BY s, g)`;
  if (!earlierGroups) return `SELECT *, ${isChosen} AS is_aggregated FROM ${rows}`;
  return `SELECT regrouped.*, ${isChosen} OR earlier.x IS NOT NULL AS is_aggregated
    FROM ${rows} LEFT JOIN ${earlierGroups} earlier ON s = earlier.x`;
}
