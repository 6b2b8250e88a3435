/** What differed in the layers of data folder format 1. Their arenas and hash tables are valid today. */
import { Kind } from '../../rdf/kind.js';
import { Form, shapeOf } from './entry.js';
import { isPacked } from './packed-uuid.js';
import type { TermTableData } from './term-table.js';

/** By their numbers in format 1. */
const KINDS = [
  Kind.Unbound,
  Kind.BlankNode,
  Kind.Iri,
  Kind.String,
  Kind.LangString,
  Kind.OtherLiteral,
  Kind.Boolean,
  Kind.Temporal,
  Kind.Integer,
  Kind.Decimal,
  Kind.Float,
  Kind.Double,
];

/**
 * Renumbers the kinds, and turns lengths into shapes. It works in place and leaves the texts whole,
 * so a folder opens in the memory that it needed before.
 */
export function upgradeFormat1({ count, arenas, spans, arenaOf, kinds }: TermTableData): void {
  for (let i = 0; i < count; i++) {
    const length = spans[2 * i + 1];
    const isUuid = isPacked(arenas[arenaOf[i]][spans[2 * i]], length);
    spans[2 * i + 1] = shapeOf(length, isUuid ? Form.Uuid : Form.Whole);
    kinds[i] = KINDS[kinds[i]];
  }
}
