/** Rules terms out on their bytes, before a test for a piece of text has to decode them. */
import { isLiteralKind, isStringKind, Kind } from '../../rdf/kind.js';
import { isLiteral } from '../../rdf/term.js';
import { valueOf } from '../../rdf/value.js';
import { checkBudget } from '../../runtime/budget.js';
import { scratchIds } from '../../runtime/memory/buffers.js';
import { isAscii } from '../../runtime/arrays/bytes.js';
import { TermText } from '../../store/dictionary/term-text.js';
import type { Expression } from '../algebra/algebra.js';
import { columnOf, pick } from '../batch.js';
import { requiredText, type Needle } from '../functions/regex/required-text.js';
import { isCall } from '../planner/conditions.js';
import type { Columnwise, Evaluation } from './evaluation.js';

const ANCHORS = { contains: undefined, strstarts: 'start', strends: 'end' } as const;

/** What a canonical term spells in another way. */
// eslint-disable-next-line no-control-regex
const ESCAPED = /["\\\x00-\x1f\x7f]/;
const NOT_ASCII = /[^ -~]/;
const [ONES, HIGH_BITS, CASE_BITS] = [0x01010101, 0x80808080 | 0, 0x20202020];

/** `test` is the condition itself. The result is the same, and 0 wherever that is false. */
export function withTextSearch(
  expression: Expression,
  test: Columnwise,
  evaluation: Evaluation,
): Columnwise {
  const needle = needleOf(expression, evaluation);
  if (!needle || expression.type !== 'call') return test;
  let [searched] = expression.operands;
  const changesCase = isCall(searched, 'lcase', 'ucase');
  if (isCall(searched, 'lcase', 'ucase')) [searched] = searched.operands;
  const takesAnyTerm = isCall(searched, 'str');
  if (isCall(searched, 'str')) [searched] = searched.operands;
  const ignoresCase = needle.ignoresCase || changesCase;
  if (searched.type !== 'variable' || needle.text === '' || ESCAPED.test(needle.text)) return test;
  if (ignoresCase && NOT_ASCII.test(needle.text)) return test;

  const { dictionary } = evaluation;
  const slot = evaluation.slot(searched.variable);
  const search = new Search({ ...needle, ignoresCase });
  const text = new TermText(dictionary);
  return (batch) => {
    checkBudget();
    const ids = columnOf(batch, slot);
    const rows = scratchIds(batch.size);
    let count = 0;
    dictionary.fetchTexts(ids);
    for (let row = 0; row < ids.length; row++) {
      const kind = dictionary.kind(ids[row]);
      const hasText = takesAnyTerm ? kind === Kind.Iri || isLiteralKind(kind) : isStringKind(kind);
      if (!hasText || search.mayBeIn(text.seekContent(ids[row]), text.contentEnd(kind)))
        rows[count++] = row;
    }
    const truths = scratchIds(batch.size);
    const tested = count > 0 ? test(pick(batch, rows.subarray(0, count), [slot])) : truths;
    for (let i = 0; i < count; i++) truths[rows[i]] = tested[i];
    return truths;
  };
}

function needleOf(expression: Expression, evaluation: Evaluation): Needle | undefined {
  if (!isCall(expression, 'contains', 'strstarts', 'strends', 'regex')) return undefined;
  const constants = expression.operands.slice(1).map((operand) => {
    const value =
      operand.type === 'term' && isLiteral(operand.term) ? valueOf(operand.term) : undefined;
    return value?.kind === Kind.String ? value.text : undefined;
  });
  if (!constants.every((constant) => constant !== undefined)) return undefined;
  const [text, flags = ''] = constants;
  if (expression.name !== 'regex')
    return { text, anchor: ANCHORS[expression.name], ignoresCase: false };
  return evaluation.functions.regexes.get(text, flags) && requiredText(text, flags);
}

class Search {
  private readonly bytes: Buffer;
  private readonly anchor: Needle['anchor'];
  /** Set in every byte before comparing. It makes some other characters alike too, which does no harm. */
  private readonly fold: number;

  constructor({ text, anchor, ignoresCase }: Needle) {
    this.fold = ignoresCase ? CASE_BITS : 0;
    this.bytes = Buffer.from(Buffer.from(text).map((byte) => byte | this.fold));
    this.anchor = anchor;
  }

  mayBeIn(text: TermText, end: number): boolean {
    const start = text.start + 1;
    const last = end - this.bytes.length;
    const isFound = this.anchor
      ? last >= start && this.isAt(text.bytes, this.anchor === 'start' ? start : last)
      : this.isBetween(text, start, last);
    // Other characters may turn into ASCII ones with their case.
    return isFound || (this.fold !== 0 && !isAscii(text.view, start, end));
  }

  /** Tries four places at a time, by the needle's first and last byte. */
  private isBetween({ bytes, view }: TermText, at: number, last: number): boolean {
    const { fold } = this;
    const far = this.bytes.length - 1;
    const firsts = Math.imul(this.bytes[0], ONES);
    const lasts = Math.imul(this.bytes[far], ONES);
    for (; at + 3 <= last; at += 4) {
      const word =
        ((view.getInt32(at, true) | fold) ^ firsts) |
        ((view.getInt32(at + far, true) | fold) ^ lasts);
      if ((((word - ONES) | 0) & ~word & HIGH_BITS) === 0) continue;
      for (let i = at; i < at + 4; i++) if (this.isAt(bytes, i)) return true;
    }
    for (; at <= last; at++) if (this.isAt(bytes, at)) return true;
    return false;
  }

  private isAt(text: Buffer, at: number): boolean {
    const { bytes } = this;
    const fold = this.fold & 0xff;
    for (let i = 0; i < bytes.length; i++) if ((text[at + i] | fold) !== bytes[i]) return false;
    return true;
  }
}
