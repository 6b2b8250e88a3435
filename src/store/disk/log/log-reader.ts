/**
 * A frame is written only when the one before it is synced, so a crash can tear the last one alone,
 * though in any of its parts. A broken frame that anything was written after is therefore damage.
 */
import { CHUNK_BYTES, readFully, type Directory } from '../files/directory.js';
import { damaged } from '../files/faults.js';
import type { OpenFile } from '../files/file-layer.js';
import { decodeBody, decodeHeader, HEADER_BYTES } from './frame.js';

/** A log as the catalog names it. */
export interface LogFile {
  name: string;
  mark: number;
  /** So many bytes were synced when the catalog was written. No crash can have torn those. */
  bytes: number;
}

/** Where a frame ends, and the sequence of its last record. */
export interface FrameEnd {
  end: number;
  last: number;
}

export interface LogContents {
  frames: FrameEnd[];
  /** Bytes behind the last whole frame. */
  torn: number;
}

/** Gives `take` a view of each record after `sequence`. */
export function readLog(
  directory: Directory,
  log: LogFile,
  sequence: number,
  take: (record: Uint8Array) => void,
): Promise<LogContents> {
  return directory.read(log.name, async (file) => {
    const size = await file.size();
    if (size < log.bytes) throw damaged(log.name, 'is cut short');
    const window = new Window(file, log.name, size);
    const frames: FrameEnd[] = [];
    let [at, last] = [0, sequence];
    while (at < size) {
      const header = decodeHeader(log.mark, await window.read(at, HEADER_BYTES));
      const end = at + HEADER_BYTES + (header?.bodyBytes ?? 0);
      const records =
        header &&
        (await decodeBody(header, await window.read(at + HEADER_BYTES, header.bodyBytes)));
      if (!records) {
        const followed = header ? end < size : await hasFrameAfter(window, log.mark, at, last);
        if (followed || at < log.bytes) throw damaged(log.name, `is broken at byte ${at}`);
        break;
      }
      // A checkpoint can fall in the middle of the first frame.
      const known = last + 1 - header.first;
      if (known < 0 || known >= (at === 0 ? records.length : 1)) {
        throw damaged(log.name, `has change ${header.first} where ${last + 1} belongs`);
      }
      for (const record of records.slice(known)) take(record);
      last += records.length - known;
      frames.push({ end, last });
      at = end;
    }
    return { frames, torn: size - at };
  });
}

async function hasFrameAfter(window: Window, mark: number, start: number, last: number) {
  const needle = Buffer.alloc(4);
  needle.writeUInt32LE(mark);
  for (let from = start + 1; from < window.size; from += CHUNK_BYTES) {
    const bytes = await window.read(from, CHUNK_BYTES + HEADER_BYTES);
    for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + 1)) {
      if ((decodeHeader(mark, bytes.subarray(at))?.first ?? 0) > last) return true;
    }
  }
  return false;
}

/** Serves many small reads from few large ones. */
class Window {
  private start = 0;
  private bytes = Buffer.alloc(0);

  constructor(
    private readonly file: OpenFile,
    private readonly name: string,
    readonly size: number,
  ) {}

  /** Shorter than `length` at the end of the file. */
  async read(at: number, length: number): Promise<Buffer> {
    const end = Math.min(at + length, this.size);
    if (at < this.start || end > this.start + this.bytes.length) {
      this.start = at;
      this.bytes = Buffer.allocUnsafe(Math.min(Math.max(length, CHUNK_BYTES), this.size - at));
      await readFully(this.file, this.name, this.bytes, at);
    }
    return this.bytes.subarray(at - this.start, end - this.start);
  }
}
