import { resolve } from 'node:path';
import type { TableFormat } from '../../../formats/formats.js';
import { tablesPassedOver } from '../../../formats/read/folders.js';
import type { DocumentFile, OpenDocument } from '../../../formats/read/open-documents.js';
import type { Warning } from '../../../rdf/warnings.js';
import type { TableSink } from '../read-documents.js';
import type { GivenDefinition } from './given-definition.js';

const CHUNK = 1 << 20;

/** It can be read more than once, since its table's settings may show only in its header. */
export interface TableSource extends Pick<DocumentFile, 'name' | 'path'> {
  format: TableFormat;
  /** How its text starts. */
  head: string;
  chunks(): AsyncIterable<Uint8Array>;
}

/** The plain tables among a load's documents. A stream's bytes are kept, and any other is opened again. */
export class TableFiles implements TableSink {
  readonly files: TableSource[] = [];
  readonly passedOver: string[] = [];
  given: GivenDefinition | undefined;

  readonly isTable = (file: Pick<DocumentFile, 'name' | 'path'>): boolean =>
    this.given?.namesFile(file) ?? false;

  get warnings(): Warning[] {
    return tablesPassedOver(this.passedOver.filter((path) => !this.isNamed(path)));
  }

  async add(file: DocumentFile, first: OpenDocument, progress: (bytes: number) => void) {
    let reported = 0;
    async function* read(document: OpenDocument) {
      for await (const chunk of document.chunks(CHUNK)) {
        if (document.bytesRead > reported) progress(document.bytesRead - reported);
        reported = Math.max(reported, document.bytesRead);
        yield chunk;
      }
    }
    const kept: Uint8Array[] = [];
    if (file.isStream) for await (const chunk of read(first)) kept.push(chunk);
    else await first.close();
    this.files.push({
      name: file.name,
      path: file.path,
      format: first.format as TableFormat,
      head: first.head,
      async *chunks() {
        if (!file.isStream) yield* read(await file.open());
        // The reader may give a chunk's memory away.
        for (const chunk of kept) yield chunk.slice();
      },
    });
  }

  private isNamed(path: string): boolean {
    return this.files.some(
      (file) => file.path !== undefined && resolve(file.path) === resolve(path),
    );
  }
}
