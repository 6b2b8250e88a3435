import { IdList } from '../../runtime/memory/buffers.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';

/** The list of the key numbered `i` is `ids[ends[i - 1] .. ends[i])`. */
const noLists = () => ({ keys: new TupleIndex(), ends: new IdList(), ids: new IdList() });

/** A list of ids for each key, worked out when first asked for. All lie end to end in one array. */
export class ListCache {
  private lists: ReturnType<typeof noLists> | undefined;

  constructor(private readonly compute: (key: number) => Uint32Array) {}

  /** Only to be read. */
  get(key: number): Uint32Array {
    const lists = (this.lists ??= noLists());
    const { keys, ends, ids } = lists;
    let i = keys.find(key);
    if (i === ABSENT) {
      // Work may be stopped in any of these lines, and the cache outlives it.
      this.lists = undefined;
      ids.append(this.compute(key));
      ends.push(ids.length);
      i = keys.add(key);
      this.lists = lists;
    }
    return ids.ids.subarray(i === 0 ? 0 : ends.ids[i - 1], ends.ids[i]);
  }
}
