import { copyBytes, viewOf } from '../../../../runtime/arrays/bytes.js';

/** A term's canonical text, put together from parts. */
export class Spelling {
  bytes = Buffer.alloc(1024);
  view = viewOf(this.bytes);
  length = 0;

  clear(): this {
    this.length = 0;
    return this;
  }

  byte(byte: number): this {
    this.makeRoom(1);
    this.bytes[this.length++] = byte;
    return this;
  }

  copy(from: DataView, start: number, end: number): this {
    this.makeRoom(end - start);
    copyBytes(from, start, this.view, this.length, end - start);
    this.length += end - start;
    return this;
  }

  part(part: DataView): this {
    return this.copy(part, 0, part.byteLength);
  }

  text(text: string): this {
    this.makeRoom(3 * text.length);
    this.length += this.bytes.write(text, this.length);
    return this;
  }

  private makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more));
    this.view = viewOf(this.bytes);
  }
}

export const partOf = (text: string): DataView => viewOf(Buffer.from(text));
