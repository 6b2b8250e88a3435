/** The entries of a ZIP archive. Its directory is at its end, so a stream is first copied to a file. */
import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { fromFdPromise, getFileNameLowLevel, type Entry, type ZipFile } from 'yauzl';
import { messageOf, QuadcubeError } from '../../../runtime/errors.js';
import { fileError, piecesOf, type ByteSource } from '../byte-source.js';
import type { Limits } from '../limits.js';
import { bunzip2 } from './bzip2.js';
import { bounded } from './compression.js';
import { inflate } from './deflate.js';
import { damaged, notRead, type Unpacker } from './unpacker.js';
import { unxz } from './xz.js';
import { unzstd } from './zstandard.js';

const PIECE_BYTES = 1 << 18;
/** By the numbers that the format gives them. */
const METHODS: Record<number, Unpacker | undefined> = {
  0: (stored) => stored,
  8: inflate,
  12: bunzip2,
  93: unzstd,
  95: unxz,
};
/** In the upper half of an entry's attributes, Unix keeps the kind of file. */
const SYMBOLIC_LINK = 0xa;

export interface ZipEntry {
  /** Within the archive. */
  path: string;
  /** The archive's name, and then `path`. */
  name: string;
  isLink: boolean;
  /** `progress` is told how many bytes of the archive this has taken. */
  content(progress?: (bytes: number) => void): AsyncIterable<Buffer>;
}

export class ZipArchive {
  /** All entries together, however they overlap, may expand only as far as the archive's `limits` let it. */
  private constructor(
    private readonly file: FileHandle,
    private readonly name: string,
    private readonly limits: Limits,
  ) {}

  static async ofFile(path: string, name: string, limits: Limits): Promise<ZipArchive> {
    const file = await open(path).catch((error) => Promise.reject(fileError(error, path)));
    return new ZipArchive(file, name, limits);
  }

  /**
   * Copies the stream to a temporary file. That is unlinked immediately, so nothing is left of it
   * however the process ends.
   */
  static async ofStream(source: ByteSource, name: string, limits: Limits): Promise<ZipArchive> {
    const fail = (error: unknown): never => {
      const problem = `${name} is a ZIP archive, and could not be copied to the folder for temporary files`;
      throw new QuadcubeError('io', `${problem}: ${messageOf(error)}. TMPDIR names another.`);
    };
    const path = join(tmpdir(), `quadcube-${randomUUID()}.zip`);
    const file = await open(path, 'wx+', 0o600).catch(fail);
    try {
      await unlink(path).catch(fail);
      for await (const piece of piecesOf(source)) await file.writeFile(piece).catch(fail);
      return new ZipArchive(file, name, limits);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** Its files, in order of name. */
  async entries(): Promise<ZipEntry[]> {
    const entries: ZipEntry[] = [];
    // What was compressed twice has been measured as it arrived.
    this.limits.documentLength ||= (await this.file.stat()).size;
    try {
      // No name is ever made a path on this machine, so none is refused as unsafe.
      const zip = await fromFdPromise(this.file.fd, { autoClose: false, decodeStrings: false });
      for await (const entry of zip.eachEntry()) {
        const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
        const path = getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
        if (path.endsWith('/')) continue;
        const name = `${this.name}/${path}`;
        const isLink = entry.externalFileAttributes >>> 28 === SYMBOLIC_LINK;
        const content: ZipEntry['content'] = (progress) => this.read(zip, entry, name, progress);
        entries.push({ path, name, isLink, content });
      }
    } catch (error) {
      throw this.damaged(error);
    }
    return entries.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async *read(
    zip: ZipFile,
    entry: Entry,
    name: string,
    progress?: (bytes: number) => void,
  ) {
    const { compressionMethod: method } = entry;
    if (entry.isEncrypted()) throw notRead(name, 'encrypted');
    const unpacker = METHODS[method];
    if (!unpacker) throw notRead(name, `packed by ZIP's method ${method}`);
    const { fileDataStart } = await zip
      .readLocalFileHeaderPromise(entry, { minimal: true })
      .catch((error) => Promise.reject(this.damaged(error)));
    const stored = bounded(this.range(fileDataStart, entry.compressedSize, progress), this.limits);
    let [size, checksum] = [0, 0];
    for await (const piece of bounded(unpacker(stored, name), this.limits)) {
      size += piece.length;
      if (piece.length > 0) checksum = crc32(piece, checksum);
      yield piece;
    }
    if (size !== entry.uncompressedSize || checksum !== entry.crc32)
      throw damaged(name, 'ZIP', 'wrong checksum');
  }

  private async *range(start: number, size: number, progress?: (bytes: number) => void) {
    for (let at = 0; at < size;) {
      const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, size - at));
      const { bytesRead } = await this.file.read(piece, 0, piece.length, start + at);
      if (bytesRead === 0) throw this.damaged('unexpected end of file');
      progress?.((at += bytesRead));
      yield piece.subarray(0, bytesRead);
    }
  }

  private damaged(error: unknown): QuadcubeError {
    return damaged(this.name, 'ZIP', messageOf(error).split('. ', 1)[0]);
  }
}
