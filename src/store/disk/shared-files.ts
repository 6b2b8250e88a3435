import { writeArrays, type ArrayFile, type Extent } from './files/array-file.js';
import type { Directory, FileKind } from './files/directory.js';
import { ignore } from './files/faults.js';

/** An array file, and how many checkpoints and backups need it. With the last of them it goes. */
export class SharedFile {
  private users = 0;
  private gone = false;

  constructor(
    private readonly directory: Directory,
    readonly written: Promise<ArrayFile>,
  ) {
    written.catch(() => (this.gone = true));
  }

  get isUsable(): boolean {
    return !this.gone;
  }

  hold(): this {
    this.users++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.users > 0) return;
    this.gone = true;
    await this.written.then(({ name }) => this.directory.discard(name), ignore);
  }
}

/** The file of each immutable object, so that none is written twice. It keeps no object alive. */
export class SharedFiles {
  private readonly files = new WeakMap<object, SharedFile>();

  constructor(private readonly directory: Directory) {}

  /** Holds the file of `owner`, if it has one. */
  holdExisting(owner: object): SharedFile | undefined {
    const file = this.files.get(owner);
    return file?.isUsable ? file.hold() : undefined;
  }

  /** Holds the file of `owner`, and starts to write `arrays` to one if it has none. */
  hold(owner: object, kind: FileKind, arrays: Extent[]): SharedFile {
    return this.holdExisting(owner) ?? this.add(owner, writeArrays(this.directory, kind, arrays));
  }

  /** Holds the file that `owner` was read from. */
  holdRead(owner: object, file: ArrayFile): SharedFile {
    return this.holdExisting(owner) ?? this.add(owner, Promise.resolve(file));
  }

  private add(owner: object, written: Promise<ArrayFile>): SharedFile {
    const file = new SharedFile(this.directory, written);
    this.files.set(owner, file);
    return file.hold();
  }
}

export async function releaseAll(files: SharedFile[]): Promise<void> {
  for (const file of files) await file.release();
}
