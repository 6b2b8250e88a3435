import { requestMemory } from '../../runtime/memory/meter.js';
import { copyBytes, viewOf } from '../../runtime/arrays/bytes.js';

const SMALLEST_BUFFER = 2048;
/** The bytes from which a range is copied by a native call, and not by a loop. */
const LONG_RANGE = 256;
const NO_BYTES = Buffer.alloc(0);
const NO_VIEW = viewOf(NO_BYTES);

/** Text that is written again and again, encoded once. */
export class Piece {
  readonly view: DataView;
  readonly length: number;

  constructor(text: string) {
    this.view = viewOf(Buffer.from(text));
    this.length = this.view.byteLength;
  }
}

/** A growing buffer of UTF-8. */
export class ByteWriter {
  size = 0;
  private bytes = NO_BYTES;
  private view = NO_VIEW;
  private capacity = 0;
  private nextCapacity = SMALLEST_BUFFER;

  /** What was written so far: in `into` if it fits there, else in an `ArrayBuffer` of its own. */
  take(into?: Uint8Array): Uint8Array {
    const { bytes, size } = this;
    if (size === 0) return new Uint8Array(0);
    if (into && size <= into.length) {
      this.size = 0;
      return into.subarray(0, bytes.copy(into, 0, 0, size));
    }
    this.nextCapacity = Math.max(SMALLEST_BUFFER, Math.ceil(size * 1.125));
    this.bytes = NO_BYTES;
    this.view = NO_VIEW;
    this.size = this.capacity = 0;
    return new Uint8Array(bytes.buffer, 0, size);
  }

  byte(byte: number): void {
    if (this.size === this.capacity) this.grow(1);
    this.bytes[this.size++] = byte;
  }

  text(text: string): void {
    const most = text.length < LONG_RANGE ? text.length * 3 : Buffer.byteLength(text);
    if (this.size + most > this.capacity) this.grow(most);
    this.size += this.bytes.write(text, this.size);
  }

  piece(piece: Piece): void {
    this.copy(piece.view, 0, piece.length);
  }

  /** Writes again a range of what was written since the last `take`. */
  repeat(start: number, end: number): void {
    this.copy(this.view, start, end);
  }

  /** The range must be UTF-8. */
  copy(from: DataView, start: number, end: number): void {
    const length = end - start;
    const at = this.size;
    if (at + length > this.capacity) this.grow(length);
    this.size = at + length;
    if (length < LONG_RANGE) copyBytes(from, start, this.view, at, length);
    else this.bytes.set(new Uint8Array(from.buffer, from.byteOffset + start, length), at);
  }

  /** What was written from `start` on. It lasts until the next write. */
  since(start: number): Buffer {
    return this.bytes.subarray(start, this.size);
  }

  /** For one who writes up to `more` bytes at `size` and then moves it. */
  withRoom(more: number): DataView {
    if (this.size + more > this.capacity) this.grow(more);
    return this.view;
  }

  private grow(more: number): void {
    const capacity = Math.max(this.size + more, this.capacity * 2, this.nextCapacity);
    requestMemory(capacity, false);
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.capacity = capacity;
    this.bytes.copy(bytes, 0, 0, this.size);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
