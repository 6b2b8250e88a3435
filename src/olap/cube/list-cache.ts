import { IdList } from '../../store/buffers.js';
import { ABSENT, TupleIndex } from '../../store/tuple-index.js';

/** A list of ids for each key, worked out when first asked for. All lie end to end in one array. */
export class ListCache {
  private readonly keys = new TupleIndex();
  /** The list of the key numbered `i` is `ids[bounds[i] .. bounds[i + 1])`. */
  private readonly bounds = new IdList();
  private readonly ids = new IdList();

  /** `compute` may not ask this cache. */
  constructor(private readonly compute: (key: number) => Uint32Array) {
    this.bounds.push(0);
  }

  /** Only to be read. */
  get(key: number): Uint32Array {
    const { keys, bounds, ids } = this;
    let i = keys.find(key);
    if (i === ABSENT) {
      ids.append(this.compute(key));
      bounds.push(ids.length);
      i = keys.add(key);
    }
    return ids.ids.subarray(bounds.ids[i], bounds.ids[i + 1]);
  }
}
