import { newIds } from '../../../runtime/memory/buffers.js';
import type { Limits } from '../../read/limits.js';
import type { RawColumn } from '../raw-table.js';
import type { ColumnType } from '../table.js';
import { TextSet } from '../text-set.js';

/** How a date with a whole year may start. */
const DATE_LIKE =
  /^(\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}\d{4}|\d\d?[ -]\p{L}{3,9}[ -]\d{4}|\p{L}{3,9} \d\d?, \d{4})([T ]|$)/u;
const NUMBER_TYPES: ColumnType[] = ['double', 'decimal', 'integer'];

/** A column of JSON values. Lists and objects are kept as their text. */
export class JsonColumn {
  private readonly texts = new TextSet();
  private readonly codes: Uint32Array;
  private readonly types = new Set<ColumnType>();

  constructor(
    rows: number,
    private readonly limits: Limits,
  ) {
    this.codes = newIds(rows, true);
  }

  set(row: number, value: unknown): void {
    if (value === undefined || value === null) return;
    this.checkNesting(value, 1);
    const text = typeof value === 'string' ? value.trim().toWellFormed() : textOf(value);
    if (text === '') return;
    this.limits.check('maxTermLength', text.length);
    this.codes[row] = this.texts.addText(text);
    this.types.add(typeOf(value, text));
  }

  finish(header: string, type = this.statedType()): RawColumn {
    return { header, type, values: this.texts.share(), codes: this.codes, totalLabels: [] };
  }

  private checkNesting(value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) return;
    this.limits.check('maxNesting', depth);
    for (const member of Object.values(value)) this.checkNesting(member, depth + 1);
  }

  /** JSON has no dates. They, and a mix of numbers and words, are left to be typed as a CSV's cells are. */
  private statedType(): ColumnType | undefined {
    const types = [...this.types];
    if (types.every((type) => NUMBER_TYPES.includes(type)))
      return NUMBER_TYPES.find((type) => this.types.has(type));
    return types.length === 1 && types[0] !== 'date' ? types[0] : undefined;
  }
}

function textOf(value: unknown): string {
  if (value === Infinity || value === -Infinity) return value > 0 ? 'INF' : '-INF';
  return JSON.stringify(value);
}

function typeOf(value: unknown, text: string): ColumnType {
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value !== 'number') return DATE_LIKE.test(text) ? 'date' : 'string';
  return /[eI]/.test(text) ? 'double' : text.includes('.') ? 'decimal' : 'integer';
}
