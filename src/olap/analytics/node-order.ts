import { TermText, type Dictionary } from '../../store/dictionary/dictionary.js';
import { compareUuids } from '../../store/dictionary/packed-uuid.js';

/** Nodes in the order of their N-Triples forms, which unlike their ids does not depend on how they were loaded. */
export class NodeOrder {
  private readonly left: TermText;
  private readonly right: TermText;

  constructor(
    dictionary: Dictionary,
    private readonly nodes: Uint32Array,
  ) {
    this.left = new TermText(dictionary);
    this.right = new TermText(dictionary);
  }

  /** Compares bytes, since UTF-8 sorts as code points do. Eight at a time go as a double, as in `equalBytes`. */
  precedes(node: number, other: number): boolean {
    const { left, right, nodes } = this;
    const isLeftPacked = left.seekStored(nodes[node]);
    const isRightPacked = right.seekStored(nodes[other]);
    if (isLeftPacked && isRightPacked)
      return compareUuids(left.view, left.start, right.view, right.start) < 0;
    const { view: a, start: aStart, end: aEnd } = isLeftPacked ? left.seek(nodes[node]) : left;
    const { view: b, start: bStart, end: bEnd } = isRightPacked ? right.seek(nodes[other]) : right;
    const length = Math.min(aEnd - aStart, bEnd - bStart);
    let i = 0;
    while (i + 8 <= length && a.getFloat64(aStart + i, true) === b.getFloat64(bStart + i, true))
      i += 8;
    while (i < length && a.getUint8(aStart + i) === b.getUint8(bStart + i)) i++;
    return i < length ? a.getUint8(aStart + i) < b.getUint8(bStart + i) : length < bEnd - bStart;
  }
}
