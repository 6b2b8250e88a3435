/** The definition that a load is given, and which of the load's files it means. */
import { realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import {
  areArriving,
  type DocumentFile,
  type Sources,
} from '../../../formats/read/open-documents.js';
import type { Content } from '../../../formats/read/text/open-text.js';
import { readText } from '../../../formats/read/text/read-text.js';
import { baseName, stemOf } from '../../../formats/tables/rdf/names.js';
import { checkDefinition, readDefinition } from '../../../olap/definition/read.js';
import { wrongDefinition } from '../../../olap/definition/refusal.js';
import type { Definition, DefinitionInput } from '../../../olap/definition/schema.js';
import { QuadcubeError } from '../../../runtime/errors.js';
import type { Pool } from '../../pool/pool.js';
import { parseDefinition } from './parse-definition.js';

/** `auto`, the path of a definition, a definition, or its text. */
export type CubeOption = string | DefinitionInput | { name: string; content: Content };

type FileName = Pick<DocumentFile, 'name' | 'path'>;

/** One value of a table's `file`. */
export interface DefinedFile {
  table: string;
  written: string;
  /** Unless the definition may open no file. */
  path?: string;
  /** If there is such a file. */
  realPath?: string;
}

export class GivenDefinition {
  readonly files: DefinedFile[];
  /** The paths of the files that only the definition names. */
  readonly implied = new Set<string>();

  /** Without a `folder`, the definition's files are only names, and the file system is never asked. */
  constructor(
    readonly definition: Definition,
    folder?: string,
  ) {
    this.files = Object.entries(definition.tables ?? {}).flatMap(([table, { file = [] }]) =>
      [file].flat().map((written) => {
        if (folder === undefined) return { table, written };
        const path = isAbsolute(written) ? written : join(folder, written);
        const realPath = realPathOf(path) ?? realPathOf(path.replaceAll('\\', '/'));
        if (realPath !== undefined && statSync(realPath).isDirectory())
          throw wrongDefinition(
            definition,
            ['tables', table, 'file'],
            `${path} is a folder. List its files.`,
          );
        return { table, written, path: realPathOf(path) ? path : (realPath ?? path), realPath };
      }),
    );
  }

  static async open(
    option: CubeOption,
    pool: Pool,
    signal?: AbortSignal,
  ): Promise<GivenDefinition> {
    if (typeof option === 'string') {
      const name = option === '-' ? 'standard input' : option;
      return new GivenDefinition(readDefinition(await readText(option), name), dirname(option));
    }
    if (typeof option !== 'object' || option === null || !('content' in option))
      return new GivenDefinition(checkDefinition(option), '.');
    const { name = 'The definition', content } = option;
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    return new GivenDefinition(
      await parseDefinition(pool, await readText(bytes, name), name, signal),
    );
  }

  /** The sources, and those of the definition's files that are not among them. */
  withFiles(sources: Sources): Sources[] {
    const listed = areArriving(sources) ? [] : [sources].flat();
    const seen = new Set(listed.map((source) => typeof source === 'string' && realPathOf(source)));
    for (const file of this.files) {
      // An entry of an archive is written as if that were a folder.
      const path = file.realPath ? file.path : /^.*\.zip(?=[/\\])/is.exec(file.path ?? '')?.[0];
      const realPath = path === undefined ? undefined : realPathOf(path);
      if (realPath !== undefined && !seen.has(realPath)) this.implied.add(path!);
      seen.add(realPath);
    }
    return areArriving(sources) ? [sources, [...this.implied]] : [[...this.implied, ...listed]];
  }

  linksTo(table: string): boolean {
    const tables = Object.values(this.definition.tables ?? {});
    return tables.some(({ links = {} }) => Object.values(links).includes(table));
  }

  namesFile(file: FileName): boolean {
    return this.filesLike(file).length > 0;
  }

  /** The definition's files that a source stands for. Several tables may read one file. */
  filesLike({ name, path }: FileName): DefinedFile[] {
    const real = path === undefined ? undefined : realPathOf(path);
    const same = this.files.filter(({ realPath }) => real !== undefined && realPath === real);
    if (same.length > 0) return same;
    const unpacked = (file: string) => baseName(file).replace(/\.(gz|gzip|bz2|xz|zst|zip)$/i, '');
    for (const spell of [String, baseName, unpacked, stemOf]) {
      const alike = this.files.filter(({ written }) => spell(written) === spell(name));
      const other = alike.find(
        (file) => file.table !== alike[0].table && file.written !== alike[0].written,
      );
      if (other) {
        const both = `${alike[0].written} of the table ${alike[0].table}, or ${other.written} of ${other.table}`;
        throw new QuadcubeError(
          'invalid',
          `${name} could be ${both}. Give the files different names.`,
        );
      }
      if (alike.length > 0) return alike;
    }
    return [];
  }
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}
