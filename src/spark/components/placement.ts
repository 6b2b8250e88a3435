/**
 * Gives each quad the partition of its component. Nodes are hashes of terms: a collision joins two
 * components, which costs nothing but balance.
 */
import type { Term } from '../../rdf/term.js';
import { list, type Sql } from '../sql/text.js';
import type { Workspace } from '../workspace.js';
import { pack, TICKETS, type Lot } from './packing.js';
import { IS_LINK, type Partitions } from './partitions.js';
import { starsOf } from './stars.js';

/** A partition is one task of a query, and each is a file for each predicate. */
const [QUADS_A_PARTITION, FEWEST_PARTITIONS, MOST_PARTITIONS] = [1_000_000, 8, 1024];
/** A component is small below this share of a partition. Placing those by hash leaves partitions within a tenth or so. */
const SMALL = 1 / 64;
/** A kind has a bit for each of the commonest predicates, and one for all others. */
const PREDICATES_IN_KIND = 62;
const MOST_KINDS = 1000;
const [GIANTS, REST] = ['giants', 'rest'];

export interface Placement {
  /** Without what `summarize` finds once they are written. */
  partitions: Partitions;
  /** A SELECT of s, p, o, g and part. */
  quads: Sql;
}

/** `quads` is a relation that is cheap to read, and `counts` has the quads of each of its predicates. */
export async function placeComponents(
  quads: Sql,
  counts: ReadonlyMap<Term, number>,
  workspace: Workspace,
): Promise<Placement> {
  const total = [...counts.values()].reduce((a, b) => a + b);
  const wanted = Math.ceil(total / QUADS_A_PARTITION);
  const keys = await bucketKeys(
    Math.min(Math.max(wanted, FEWEST_PARTITIONS), MOST_PARTITIONS),
    workspace,
  );
  const share = total / keys.length;

  const ends = 'xxhash64(s), xxhash64(o)';
  const links = `SELECT greatest(${ends}) AS high, least(${ends}) AS low
    FROM ${quads} WHERE ${IS_LINK} AND xxhash64(s) <> xxhash64(o)`;
  const stars = await starsOf(links, workspace);
  const centred = `(SELECT s, p, o, g, coalesce(low, xxhash64(s)) AS centre
    FROM ${quads} LEFT JOIN ${stars} ON xxhash64(s) = high)`;
  const components = await workspace.materialize(`
    SELECT *, CASE WHEN quads > ${share} THEN '${GIANTS}'
      WHEN quads > ${share * SMALL} THEN concat('one ', centre) ELSE concat('all ', kind) END AS lot
    FROM (SELECT centre, count(*) AS quads, bit_or(${bitOfPredicate(counts)}) AS kind
      FROM ${centred} GROUP BY centre)`);

  const lots = await lotsOf(components, total, keys.length / SMALL + MOST_KINDS, workspace);
  const giants = lots.find(({ name }) => name === GIANTS)?.quads ?? 0;
  const split = Math.min(Math.round(giants / share), keys.length - Math.sign(total - giants));
  const partitions = { keys, split, words: 0, sparse: {}, valued: [] };
  const whole = lots.filter(({ name }) => name !== GIANTS);
  const slots = pack(whole, keys.length - split);
  const piece = `element_at(array(${keys.join(', ')}), CAST(-1 - pmod(xxhash64(s), ${split || 1}) AS INT))`;
  if (slots.length === 0)
    return { partitions, quads: `SELECT s, p, o, g, ${piece} AS part FROM ${quads}` };

  const uploaded = await workspace.upload({
    name: slots.map(({ lot }) => lot),
    low_ticket: slots.map(({ start }) => `${start}`),
    high_ticket: slots.map(({ end }) => `${end - 1}`),
    home: slots.map(({ partition }) => `${keys[partition]}`),
  });
  const homes = `(SELECT centre, CAST(home AS INT) AS home
    FROM (SELECT centre, coalesce(name, '${REST}') AS lot
      FROM ${components} LEFT JOIN (SELECT DISTINCT name FROM ${uploaded}) ON lot = name WHERE lot <> '${GIANTS}')
    JOIN ${uploaded} ON lot = name
      AND pmod(hash(centre), ${TICKETS}) BETWEEN CAST(low_ticket AS INT) AND CAST(high_ticket AS INT))`;
  const placed = `SELECT s, p, o, g, coalesce(home, ${piece}) AS part
    FROM ${centred} LEFT JOIN ${homes} USING (centre)`;
  return { partitions, quads: placed };
}

/** For each bucket, a number that Spark hashes to it. */
async function bucketKeys(buckets: number, workspace: Workspace): Promise<number[]> {
  const rows = await workspace.rows<{ key: number }>(`
    SELECT min(id) AS key FROM (SELECT CAST(id AS INT) AS id FROM range(0, ${64 * buckets}, 1, 1))
    GROUP BY pmod(hash(id), ${buckets})`);
  return rows.map(({ key }) => key);
}

function bitOfPredicate(counts: ReadonlyMap<Term, number>): Sql {
  const commonest = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const known = list(commonest.slice(0, PREDICATES_IN_KIND));
  return `shiftleft(1L, CAST(array_position(array${known}, p) AS INT))`;
}

/** The largest lots, and one for what is left. */
async function lotsOf(components: string, total: number, most: number, workspace: Workspace) {
  const rows = await workspace.rows<{ name: string; kind: string; quads: number }>(`
    SELECT lot AS name, CAST(bit_or(kind) AS STRING) AS kind, sum(quads) AS quads
    FROM ${components} GROUP BY lot ORDER BY quads DESC, name LIMIT ${most}`);
  const lots = rows.map(({ name, kind, quads }): Lot => ({
    name,
    kind: BigInt(kind),
    quads,
    isDivisible: name.startsWith('all'),
  }));
  const quads = lots.reduce((left, lot) => left - lot.quads, total);
  return quads > 0 ? [...lots, { name: REST, kind: 0n, quads, isDivisible: true }] : lots;
}
