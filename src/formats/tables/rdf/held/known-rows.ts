/** The rows that a table has so far, against which each further file is checked. */
import type { QuadcubeError } from '../../../../runtime/errors.js';
import { IdList, newBuffer } from '../../../../runtime/memory/buffers.js';
import type { Dictionary } from '../../../../store/dictionary/dictionary.js';
import { ABSENT, TupleIndex } from '../../../../runtime/arrays/tuple-index.js';
import { columnNamed, type TableDescription } from '../../description.js';
import { textAt, type Table } from '../../table.js';
import { HASH_LENGTH, type Fingerprints } from '../fingerprints.js';
import { repeatedKey } from '../messages.js';
import { rowNamespaceOf } from '../names.js';

export interface FileRows {
  /** The file's. Without one, these are the rows that the dataset holds. */
  name?: string;
  table: Table;
  fingerprints: Fingerprints;
  /** Each row's id. A file without a key needs none. */
  nodes?: Uint32Array;
}

/** How many rows, and the line of the first. */
export interface SomeRows {
  count: number;
  line: number;
}

export const newFlags = (rows: number): Uint8Array => new Uint8Array(newBuffer(rows, true));

export class KnownRows {
  /** Of a table with a key: each row's node, and by its number there, the row's file and place. */
  readonly nodes = new TupleIndex();
  private readonly owners = new IdList();
  private readonly places = new IdList();
  private readonly files: FileRows[] = [];
  private readonly prints = new TupleIndex(2);
  private printed = 0;
  /** The hash that names a file's rows, by their sum, as `addRow` makes it. */
  private readonly hashes = new Map<string, string>();

  constructor(
    private readonly description: TableDescription,
    private readonly dictionary: Dictionary,
  ) {}

  addHeld(held: FileRows & { nodes: Uint32Array }): void {
    if (this.description.key !== undefined) return void this.addKeyed(held);
    this.files.push(held);
    const start = rowNamespaceOf(this.description).length + 1;
    const sums = new Map<string, number[]>();
    held.nodes.forEach((node, row) => {
      const hash = this.dictionary.term(node).slice(start, start + HASH_LENGTH);
      if (!sums.has(hash)) sums.set(hash, [0, 0, 0]);
      addRow(sums.get(hash)!, held.fingerprints, row);
    });
    for (const [hash, sum] of sums) if (/^[\da-f]+$/.test(hash)) this.hashes.set(String(sum), hash);
  }

  /** The hash that names the rows of an earlier file with just these rows, in any order. */
  twinOf(fingerprints: Fingerprints): string | undefined {
    return this.hashes.get(sumOf(fingerprints));
  }

  /** For a file without a key. Gives those of its rows that equal known ones. */
  addNumbered(file: FileRows, hash: string): SomeRows | undefined {
    const { table, fingerprints } = file;
    this.hashes.set(sumOf(fingerprints), hash);
    for (const earlier of this.files.slice(this.printed))
      this.prints.addAll(earlier.fingerprints, earlier.table.rows);
    this.printed = this.files.length;
    this.files.push(file);
    if (this.prints.size === 0) return undefined;
    const found = this.prints.findAll(fingerprints, table.rows);
    const count = found.reduce((equal, number) => equal + Number(number !== ABSENT), 0);
    const line = table.lines[found.findIndex((number) => number !== ABSENT)];
    return count > 0 ? { count, line } : undefined;
  }

  /** Refuses a key that another row has. Marks the rows that an earlier file of this load had too. */
  addKeyed(file: FileRows & { nodes: Uint32Array }): Uint8Array {
    const own = this.files.push(file) - 1;
    const again = newFlags(file.table.rows);
    file.nodes.forEach((node, row) => {
      const number = this.nodes.add(node);
      if (number === this.owners.length) {
        this.owners.push(own);
        return this.places.push(row);
      }
      const [other, place] = [this.files[this.owners.ids[number]], this.places.ids[number]];
      const isEqual = file.fingerprints.every(
        (half, i) => half[row] === other.fingerprints[i][place],
      );
      if (other === file || !isEqual) throw this.repeatedKey(file, row, other, place);
      again[row] = Number(other.name !== undefined);
      [this.owners.ids[number], this.places.ids[number]] = [own, row];
    });
    return again;
  }

  private repeatedKey(file: FileRows, row: number, other: FileRows, place: number): QuadcubeError {
    const { values, codes } = columnNamed(file.table, this.description.key)!;
    const own = { file: file.name, line: file.table.lines[row] };
    const earlier = { file: other.name, line: other.table.lines[place], isSame: other === file };
    return repeatedKey(this.description, textAt(values, codes[row]), own, earlier);
  }
}

function sumOf(fingerprints: Fingerprints): string {
  const sum = [0, 0, 0];
  for (let row = 0; row < fingerprints[0].length; row++) addRow(sum, fingerprints, row);
  return String(sum);
}

/** The number of some rows and the sums of their fingerprints tell them apart from others, in any order. */
function addRow(sum: number[], [low, high]: Fingerprints, row: number): void {
  sum[0]++;
  // A fingerprint is itself a sum, so without mixing, cells could change rows unnoticed.
  sum[1] = (sum[1] + mix(low[row], high[row])) | 0;
  sum[2] = (sum[2] + mix(high[row], ~low[row])) | 0;
}

function mix(first: number, second: number): number {
  const hash = Math.imul(first ^ (first >>> 16), 0x85ebca6b) ^ second;
  const mixed = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
