import { groupRows } from '../../runtime/arrays/sort.js';
import { ABSENT, TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { gather, IdList, newIds, NO_IDS } from '../../runtime/memory/buffers.js';

/** A list of ids for each tuple of two or more ids. All are added before the first is read. */
export class KeyedLists {
  private readonly keys: TupleIndex;
  private readonly key: Uint32Array[];
  private readonly owners = new IdList();
  private readonly values = new IdList();
  private grouped: { starts: Uint32Array; values: Uint32Array } | undefined;

  constructor(width: number) {
    this.keys = new TupleIndex(width);
    this.key = Array.from({ length: width }, () => newIds(1));
  }

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  add(value: number, ...key: number[]): void {
    this.owners.push(this.keys.addRow(this.row(key), 0));
    this.values.push(value);
  }

  has(...key: number[]): boolean {
    return !this.isEmpty && this.keys.findRow(this.row(key), 0) !== ABSENT;
  }

  get(...key: number[]): Uint32Array {
    const number = this.isEmpty ? ABSENT : this.keys.findRow(this.row(key), 0);
    if (number === ABSENT) return NO_IDS;
    if (!this.grouped) {
      const { starts, rows } = groupRows(this.owners.view(), this.keys.size);
      this.grouped = { starts, values: gather(this.values.view(), rows) };
    }
    const { starts, values } = this.grouped;
    return values.subarray(starts[number], starts[number + 1]);
  }

  private row(key: number[]): Uint32Array[] {
    for (let i = 0; i < key.length; i++) this.key[i][0] = key[i];
    return this.key;
  }
}
