/** Does what `bzip2 -dc` does, for a machine that lacks it. The library blocks, so this is a program. */
import { readSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf } from '../../../runtime/errors.js';

const { decode } = createRequire(import.meta.url)('seek-bzip') as {
  /** Reads one stream. */
  decode: (from: typeof input, to: typeof output) => void;
};

const input = {
  bytes: Buffer.alloc(1 << 16),
  at: 0,
  end: 0,
  hasMore(): boolean {
    if (this.at === this.end) [this.at, this.end] = [0, readSync(0, this.bytes)];
    return this.end > 0;
  },
  readByte(): number {
    if (!this.hasMore()) throw new Error('unexpected end of file');
    return this.bytes[this.at++];
  },
  read(into: Buffer, from: number, count: number): number {
    for (let i = 0; i < count; i++) into[from + i] = this.readByte();
    return count;
  },
};

const output = {
  bytes: Buffer.alloc(1 << 16),
  end: 0,
  writeByte(byte: number): void {
    this.bytes[this.end++] = byte;
    if (this.end === this.bytes.length) this.flush();
  },
  flush(): void {
    for (let at = 0; at < this.end;) at += writeSync(1, this.bytes, at, this.end - at);
    this.end = 0;
  },
};

try {
  while (input.hasMore()) decode(input, output);
  output.flush();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
