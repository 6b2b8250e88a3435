/** Nodes as rows, and their properties as columns. */
import { Kind, isNumericKind } from '../../../rdf/kind.js';
import { literalParts } from '../../../rdf/term.js';
import { xsd } from '../../../rdf/vocabulary.js';
import { gather, newIds, sequence } from '../../../runtime/memory/buffers.js';
import { TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { namesQuantity } from '../vocabulary.js';
import { sampleTexts, spread, type Profile, type ProfileColumn } from '../profile.js';
import { treeAbove } from './parents.js';
import type { Triples } from './triples.js';

/** A property that fewer of the nodes have is no column. */
const RAREST = 0.05;
const MOST_COLUMNS = 60;

export function profileNodes(
  triples: Triples,
  name: string,
  nodes: Uint32Array,
): Profile & { rare: number[] } {
  const sample = gather(nodes, spread(nodes.length, 2000));
  const counts = triples.propertiesOf(sample);
  const all = triples
    .sorted(counts.keys())
    .sort((one, other) => counts.get(other)! - counts.get(one)!);
  const common = all
    .filter((property) => counts.get(property)! >= RAREST * sample.length)
    .slice(0, MOST_COLUMNS);
  const columns = common.map((property) => columnOf(triples, nodes, property));
  return { name, rows: nodes.length, columns, rare: all.slice(common.length) };
}

function columnOf(triples: Triples, nodes: Uint32Array, property: number): ProfileColumn {
  const { starts, ends } = triples.pairs(nodes, { property });
  const distinct = new TupleIndex();
  const numbers = distinct.addAll([ends], ends.length);
  const values = distinct.column();
  const [codes, counts] = [newIds(nodes.length), newIds(nodes.length)];
  let most = 0;
  for (let i = 0; i < starts.length; i++) {
    codes[starts[i]] = numbers[i] + 1;
    most = Math.max(most, ++counts[starts[i]]);
  }
  const name = triples.name(property);
  const column: ProfileColumn = {
    name,
    step: triples.spell(property),
    chains: true,
    type: typeOf(triples, values),
    size: values.length,
    codes,
    most,
    text: (code) => triples.name(values[code - 1]),
  };
  if (column.type === 'string' && spellsQuantities(column))
    return { ...column, type: 'decimal', needsCast: true };
  if (column.type !== 'node') return column;
  let target: Profile | undefined;
  column.link = {
    target: () => (target ??= profileNodes(triples, name, values)),
    rows: sequence(values.length + 1),
    parent: () => treeAbove(triples, values)?.path,
  };
  return column;
}

/** Prices often have their currency as a datatype, or none at all. */
function spellsQuantities(column: ProfileColumn): boolean {
  return (
    namesQuantity(column.name) &&
    sampleTexts(column).every((text) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text))
  );
}

/** The type of nine in ten values, or else text. */
function typeOf({ dictionary }: Triples, values: Uint32Array): ProfileColumn['type'] {
  const types = Array.from(spread(values.length, 500), (at): ProfileColumn['type'] => {
    const kind = dictionary.kind(values[at]);
    if (kind === Kind.Iri || kind === Kind.BlankNode) return 'node';
    if (isNumericKind(kind)) return 'decimal';
    if (kind === Kind.Boolean) return 'boolean';
    if (kind === Kind.TripleTerm) return 'string';
    const { datatype, lexical } = literalParts(dictionary.term(values[at]));
    if (datatype === xsd.dateTime || /^\d{4}-\d\d-\d\dT\d\d:\d\d/.test(lexical)) return 'dateTime';
    return datatype === xsd.date || /^\d{4}-(0\d|1[0-2])(-[0-3]\d)?$/.test(lexical)
      ? 'date'
      : 'string';
  });
  const fraction = (...wanted: string[]) =>
    types.filter((type) => wanted.includes(type)).length / types.length;
  const usual = (['node', 'decimal', 'boolean', 'date'] as const).find(
    (type) => fraction(type) >= 0.9,
  );
  return usual ?? (fraction('date', 'dateTime') >= 0.9 ? 'dateTime' : 'string');
}
