import { IdList } from '../../../runtime/memory/buffers.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';

/** From some ids to others, or to 0 for none. Any other id stays. */
export class IdMap {
  private readonly from = new TupleIndex();
  private readonly to = new IdList();

  get size(): number {
    return this.from.size;
  }

  set(from: number, to: number): void {
    if (this.from.add(from) === this.to.length) this.to.push(to);
  }

  get(id: number): number {
    const number = this.from.find(id);
    return number === ABSENT ? id : this.to.ids[number];
  }
}
