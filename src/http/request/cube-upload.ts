/** An upload together with the cube that is to be built of it. */
import { areArriving, type Sources } from '../../formats/read/open-documents.js';
import { readText } from '../../formats/read/text/read-text.js';
import type { Exchange } from '../exchange.js';
import { HttpError } from '../problem.js';
import { tooLarge } from './body.js';
import {
  isDefinitionText,
  isNamedAsDefinition,
  namesOfTables,
  withTableName,
} from './form-parts.js';
import { uploadedDocuments, type Part } from './upload.js';

/** Never a string but `auto`, since the loader takes any other for a path. */
type Cube = 'auto' | { name: string; content: string } | undefined;

/** The most bytes of a definition. YAML is slow to parse, and its parser cannot be stopped. */
const LONGEST_DEFINITION = 1 << 18;

/**
 * A load needs its definition before its first file. So the parts of a form are held in memory, up
 * to the limit on bodies, until the definition or the end has come. The rest is streamed.
 */
export async function uploadWithCube(
  exchange: Exchange,
): Promise<{ sources: Sources; cube: Cube }> {
  const most = exchange.service.settings.maxBodySize;
  const auto = exchange.parameters.choice('cube', ['auto']);
  const upload = uploadedDocuments(exchange, 'maxUploadSize');
  if (!areArriving(upload)) return { sources: upload, cube: auto };

  const parts = upload as AsyncGenerator<Part>;
  const held: Part[] = [];
  let cube: Cube = auto;
  let tables: string[] = [];
  try {
    for (let room = most; cube === undefined && room >= 0;) {
      const next = await parts.next();
      if (next.done) break;
      const part = next.value;
      const isNamed = isNamedAsDefinition(part);
      const { size, chunks, content } = await readAhead(part.content, isNamed ? most : room);
      if (isNamed && size > most) throw tooLarge(most, 'maxBodySize');
      if (isDefinitionText(chunks) ?? isNamed) cube = await definitionOf(part.name, chunks);
      else {
        held.push({ ...part, content });
        room -= size;
      }
    }
    const { dataset, signal } = exchange;
    if (typeof cube === 'object' && dataset.parseDefinition)
      tables = namesOfTables(await dataset.parseDefinition(cube.content, cube.name, signal));
  } catch (error) {
    await parts.return(undefined);
    throw error;
  }

  async function* sources(): AsyncGenerator<Part> {
    try {
      while (held.length > 0) yield withTableName(held.shift()!, tables);
      for await (const part of parts) {
        if (isNamedAsDefinition(part)) throw cube === undefined ? tooLate(most) : twice();
        yield withTableName(part, tables);
      }
    } finally {
      await parts.return(undefined);
    }
  }
  return { sources: sources(), cube };
}

async function definitionOf(name: string, chunks: Uint8Array[]): Promise<Cube> {
  const tooLong = () => {
    const problem = `The definition has more than ${LONGEST_DEFINITION} bytes`;
    return new HttpError(413, `${problem}. The command line and the library take longer ones.`);
  };
  const bytes = Buffer.concat(chunks);
  if (bytes.length > LONGEST_DEFINITION) throw tooLong();
  // It may have been compressed.
  const text = await readText(bytes, name, (length) => {
    if (length > LONGEST_DEFINITION) throw tooLong();
  });
  return text.trim() === 'auto' ? 'auto' : { name, content: text };
}

/** Reads until the end, or past `most` bytes. `content` gives it all from the start. */
async function readAhead(source: Part['content'], most: number) {
  const rest = source[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (size <= most) {
    const next = await rest.next();
    if (next.done) break;
    chunks.push(next.value);
    size += next.value.length;
  }
  async function* content(): AsyncGenerator<Uint8Array> {
    yield* chunks.splice(0);
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { size, chunks, content: content() };
}

function tooLate(most: number): HttpError {
  const advice = 'Put it first, or raise the max-body-size setting.';
  return new HttpError(413, `The definition comes after more than ${most} bytes. ${advice}`);
}

function twice(): HttpError {
  return new HttpError(400, 'Give one cube: cube=auto, or one definition.');
}
