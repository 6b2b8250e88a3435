/**
 * A snapshot that a worker made of another. A message would turn the arrays that the two share into
 * new objects, and the data folder could then not tell that it has them. So they go as their positions.
 */
import type { SnapshotData } from '../../store/snapshot.js';
import type { TensorData } from '../../store/quads/tensor.js';
import type { TermTableData } from '../../store/dictionary/term-table.js';

export interface DerivedSnapshot extends Omit<SnapshotData, 'layers' | 'tensor'> {
  layers: (TermTableData | number)[];
  tensor: Omit<TensorData, 'buffers'> & { buffers: (Uint32Array | number)[] };
}

export function describeDerived(snapshot: SnapshotData, source: SnapshotData): DerivedSnapshot {
  const refer = <Part>(parts: Part[], known: Part[]) =>
    parts.map((part) => (known.includes(part) ? known.indexOf(part) : part));
  const buffers = refer(snapshot.tensor.buffers, source.tensor.buffers);
  return {
    ...snapshot,
    layers: refer(snapshot.layers, source.layers),
    tensor: { ...snapshot.tensor, buffers },
  };
}

export function resolveDerived(derived: DerivedSnapshot, source: SnapshotData): SnapshotData {
  const resolve = <Part>(parts: (Part | number)[], known: Part[]) =>
    parts.map((part) => (typeof part === 'number' ? known[part] : part));
  const buffers = resolve(derived.tensor.buffers, source.tensor.buffers);
  return {
    ...derived,
    layers: resolve(derived.layers, source.layers),
    tensor: { ...derived.tensor, buffers },
  };
}
