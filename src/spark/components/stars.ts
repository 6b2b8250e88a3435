/**
 * Rewires the edges until each component is a star around its lowest node, by the alternating algorithm
 * of Kiveris and others, "Connected Components in MapReduce and Beyond". A round adds no edges, and
 * about halves the length of a path, so even a long chain takes few rounds.
 *
 * Throughout, an edge is (high, low), with high > low.
 */
import type { Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';

/** From a SELECT of such edges to a view with one from each node to its centre. A centre has none. */
export async function starsOf(edges: Sql, workspace: Workspace): Promise<string> {
  let stars = await workspace.materialize(edges);
  do stars = await workspace.materialize(rewired(stars));
  while (!(await areStars(stars, workspace)));
  return stars;
}

/** Each node hands its higher neighbours over to its lowest one, and then its lower neighbours. */
function rewired(edges: string): Sql {
  const lowestOf = (relation: string) =>
    `(SELECT high AS node, min(low) AS lowest FROM ${relation} GROUP BY high)`;
  return `
    WITH halfway AS (
      SELECT high, coalesce(lowest, low) AS low FROM ${edges} LEFT JOIN ${lowestOf(edges)} ON low = node)
    SELECT DISTINCT if(low = lowest, high, low) AS high, lowest AS low
    FROM halfway JOIN ${lowestOf('halfway')} ON high = node`;
}

/** In a star, the high end of an edge has no other edge. */
async function areStars(edges: string, workspace: Workspace): Promise<boolean> {
  const [{ others }] = await workspace.rows<{ others: number }>(`
    SELECT count(*) AS others FROM (
      SELECT node FROM (SELECT stack(2, high, true, low, false) AS (node, is_high) FROM ${edges})
      GROUP BY node HAVING any(is_high) AND count(*) > 1)`);
  return others === 0;
}
