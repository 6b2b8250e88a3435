import { Turns } from '../../../runtime/turns.js';
import type { Directory } from '../files/directory.js';
import { ignore } from '../files/faults.js';
import type { OpenFile } from '../files/file-layer.js';

/** How many logs are written at a time. As many again stay open for their next write. */
const MOST_OPEN = 16;

/** The handles of a folder's logs. Their number does not grow with the datasets. */
export class OpenLogs {
  /** The one that was written longest ago comes first. */
  private readonly idle = new Map<string, OpenFile>();
  private readonly turns = new Turns(MOST_OPEN);

  constructor(readonly directory: Directory) {}

  /** One call at a time for each name, `close` included. */
  use(name: string, write: (file: OpenFile) => Promise<void>): Promise<void> {
    return this.turns.take(async () => {
      const file = this.takeIdle(name) ?? (await this.directory.open(name, 'update'));
      try {
        await write(file);
      } finally {
        this.idle.set(name, file);
        const [oldest] = this.idle.keys();
        if (this.idle.size > MOST_OPEN) await this.close(oldest);
      }
    });
  }

  async close(name: string): Promise<void> {
    await this.takeIdle(name)?.close().catch(ignore);
  }

  private takeIdle(name: string): OpenFile | undefined {
    const file = this.idle.get(name);
    this.idle.delete(name);
    return file;
  }
}
