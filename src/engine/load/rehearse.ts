/**
 * V8 compiles a branch that has never run as a way out of the optimised code. Each time the data
 * then shows something new, such as its first short term or a full table, the scanner or the
 * dictionary is compiled again. A few lines that take every branch spare a load that.
 */
import { readLines } from '../../formats/read/lines/read-lines.js';
import { xsd } from '../../rdf/vocabulary.js';
import { FragmentBuilder } from '../../store/change/fragment.js';
import { stageFragment } from '../../store/change/stage.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';

const ROUNDS = 12;
const OPTIONS = { name: '', format: 'nquads', labelPrefix: '', lenient: false } as const;

const linesOf = (n: number) => `<urn:subject:${n}> <a:p> "${n}" .
<urn:subject:${n}> <a:p> "some text ${n}"@en <urn:graph> .
_:b${n} <urn:predicate> "${n}"^^<${xsd.integer}> <urn:graph> .\r
_:b${n} <urn:predicate> "\\"${n}"^^<${xsd.string}> .
`;

let isRehearsed = false;

export function rehearse(): void {
  if (isRehearsed) return;
  isRehearsed = true;
  const text = Array.from({ length: ROUNDS }, (_, n) => linesOf(n));
  const [first, second] = [text[0], text.join('')].map((lines) => {
    const builder = new FragmentBuilder(new Dictionary([], { terms: 1, bytes: 16 }));
    readLines(Buffer.from(lines), builder, OPTIONS);
    return builder.finish();
  });
  const empty = new Dictionary();
  stageFragment(empty, stageFragment(empty, undefined, first).growing, second);
}
