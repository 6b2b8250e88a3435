/** N-Triples, N-Quads, and RDF Patch: https://afs.github.io/rdf-patch/ */
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { Byte } from '../byte-classes.js';
import { Piece, type ByteWriter } from './byte-writer.js';
import { ColumnWriter, writeCanonical } from './column-writer.js';
import type { QuadColumns, QuadWriter } from './writer.js';

const LINE_END = new Piece('.\n');
/** The first two bytes of U+FFFE and U+FFFF, and of few other characters. */
const NONCHARACTER_START = Buffer.of(0xef, 0xbf);
const CHANGES = { A: new Piece('A '), D: new Piece('D ') };

export interface PatchWriter {
  /** `A` adds the quads, `D` deletes them. */
  write(change: 'A' | 'D', quads: QuadColumns): void;
  end(): void;
}

export function createLineWriter(dictionary: Dictionary, out: ByteWriter): QuadWriter {
  return { write: (quads) => writeLines(dictionary, out, quads), end() {} };
}

/** Writes one transaction, so that a patch cut short changes nothing. */
export function createPatchWriter(dictionary: Dictionary, out: ByteWriter): PatchWriter {
  out.text('TX .\n');
  return {
    write: (change, quads) => writeLines(dictionary, out, quads, CHANGES[change]),
    end: () => out.text('TC .\n'),
  };
}

function writeLines(
  dictionary: Dictionary,
  out: ByteWriter,
  { size, subjects, predicates, objects, graphs }: QuadColumns,
  lineStart?: Piece,
): void {
  const column = () => new ColumnWriter(dictionary, out, writeCanonical);
  const [subject, predicate, object, graph] = [column(), column(), column(), column()];
  const named = graphs?.length ? graphs : undefined;
  const start = out.size;
  subject.begin(subjects);
  object.begin(objects);
  for (let row = 0; row < size; row++) {
    if (lineStart) out.piece(lineStart);
    subject.write(subjects[row]);
    out.byte(Byte.Space);
    predicate.write(predicates[row]);
    out.byte(Byte.Space);
    object.write(objects[row]);
    out.byte(Byte.Space);
    if (named && named[row] !== 0) {
      graph.write(named[row]);
      out.byte(Byte.Space);
    }
    out.piece(LINE_END);
  }
  if (out.since(start).includes(NONCHARACTER_START)) escapeNoncharacters(out, start);
}

/** Canonical N-Triples escapes these two in a string, and a stored term does not. */
function escapeNoncharacters(out: ByteWriter, start: number): void {
  let isInString = false;
  const lines = out
    .since(start)
    .toString()
    .replace(/\\.|["\uFFFE\uFFFF]/g, (found) => {
      if (found === '"') isInString = !isInString;
      if (!isInString || found < '\uFFFE') return found;
      return found === '\uFFFE' ? '\\uFFFE' : '\\uFFFF';
    });
  out.size = start;
  out.text(lines);
}
