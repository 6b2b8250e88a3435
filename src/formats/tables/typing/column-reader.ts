/** Decides one column's type from all its rows, and spells its values in that type. */
import { QuadcubeError, type Ambiguity } from '../../../runtime/errors.js';
import { literal } from '../../../rdf/term.js';
import { geo } from '../../../rdf/vocabulary.js';
import type { Warning } from '../../../rdf/warnings.js';
import { OnDemand } from '../../../runtime/on-demand.js';
import { exampleAt, quoted, type RawColumn, type RawTable } from '../raw-table.js';
import type { Column, ColumnType, TableSettings } from '../table.js';
import { Cells } from './cells.js';
import {
  borrowedConvention,
  evidenceOf,
  ownConvention,
  type Convention,
  type Evidence,
} from './conventions.js';
import { dateReader } from './date-format.js';
import { FIRST_SHORT_YEAR } from './dates.js';
import { both } from './numbers.js';
import { SPELLINGS, type Spelling } from './spellings.js';
import { areFew, FEW_WORDS, MIXED_FRACTION, survey, type Fit, type Survey } from './survey.js';
import { lexicalAs, type Readings } from './value.js';

const geometries = new OnDemand(() => import('../../../rdf/geometry/literals.js'));

export interface TypingContext {
  table: Omit<RawTable, 'columns' | 'warnings'>;
  settings: TableSettings;
  stored: Record<string, ColumnType>;
  /** From all columns that could decide by themselves. Until it is known, the others wait. */
  evidence?: Evidence[];
}

export interface TypedColumn {
  column: Column;
  warnings: Warning[];
  evidence?: Evidence;
  /** `NA` and the like that were read as no value, and those that were kept as text. */
  missingWords: string[];
  keptWords: { word: string; count: number; example: string }[];
}

/** A way to read a column's cells, and how they fit it. */
interface Attempt {
  spelling: Spelling;
  read: (text: string) => Readings;
  found: Survey;
}

/** Up to this fraction of a column's rows, words among numbers or dates are no values. */
const STRAY_FRACTION = 0.05;

/** A spreadsheet's error, or anything without a digit: it holds no number that could be lost. */
const WORD = /^#.*[!?]$|^\P{Nd}*$/u;

const own = <T>(record: Record<string, T> | undefined, key: string) =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export class ColumnReader {
  private readonly cells: Cells;
  private readonly missing: Set<string>;
  private readonly warnings: Warning[] = [];
  private readonly setting: { type?: ColumnType; format?: string };
  private readonly stored: ColumnType | undefined;
  private readonly isLink: boolean;

  constructor(
    private readonly raw: RawColumn,
    private readonly context: TypingContext,
  ) {
    const { settings, stored, table } = context;
    this.missing = new Set(settings.missing?.map((word) => word.trim()));
    this.cells = new Cells(raw, table.skipped, this.missing);
    this.setting = own(settings.columns, raw.header) ?? {};
    this.stored = own(stored, raw.header);
    this.isLink = settings.linked?.includes(raw.header) ?? false;
  }

  /** Nothing if it takes the other columns' evidence. */
  read(): TypedColumn | undefined {
    const { type, format } = this.setting;
    if (format !== undefined) return this.readDeclared(this.formatSpelling(format));
    if ((type ?? this.stored ?? this.raw.type) === 'geometry') return this.asGeometries();
    if (type !== undefined)
      return type === 'string' ? this.asText() : this.readDeclared(spellingOf(type));
    const given = this.raw.type;
    if (given === 'string' || this.stored === 'string') return this.asText();
    if (given === 'geometry') return this.asGeometries();
    if (this.cells.filled === 0) return this.asEmpty();
    if (given !== undefined && (this.stored ?? given) === given)
      return this.result(given, this.cells.missingWords);
    for (const spelling of given ? [spellingOf(given)] : SPELLINGS) {
      const attempt = this.attempt(spelling, false);
      if (attempt?.found.fits.some(({ values }) => values > 0)) return this.readFound(attempt);
    }
    return this.asText();
  }

  private attempt(spelling: Spelling, isDeclared: boolean): Attempt | undefined {
    const read = (text: string) => spelling.read(text, isDeclared);
    const found = survey(this.cells, read, isDeclared);
    return found && { spelling, read, found };
  }

  private readDeclared(spelling: Spelling): TypedColumn | undefined {
    const attempt = this.attempt(spelling, true)!;
    const convention = this.conventionOf(attempt);
    if (convention === undefined) return undefined;
    const fit = attempt.found.fits[convention];
    const { format, type = fit.values > 0 ? fit.type : (this.stored ?? 'date') } = this.setting;
    const misfit = fit.misfits[0] ?? this.firstMisfit(attempt, convention, type);
    if (misfit !== undefined) {
      const what =
        format === undefined ? `of the type ${type}` : `a ${type} in the format ${format}`;
      const setting = this.settingName(format === undefined ? 'type' : 'format');
      const remedy = `Correct it, list it in "missing", or change ${setting}.`;
      throw this.refusal(misfit, `which is not ${what}. ${remedy}`);
    }
    const odd = oddUnit(fit);
    if (odd !== undefined)
      this.warn('mixed-units', 'has numbers in different units, which were dropped.', [odd]);
    return this.asValues(attempt, convention, type);
  }

  private readFound(attempt: Attempt): TypedColumn | undefined {
    const { cells } = this;
    const { spelling, found } = attempt;
    const likelier = found.fits[this.givenConvention(spelling) ?? ownConvention(found) ?? 0];
    const { misfits, misfitRows, values } = likelier;
    if (likelier.type === 'string') return this.asText();
    const toText = `set ${this.settingName('type')} to string`;
    const areWords = misfits.every((code) => WORD.test(cells.textOf(code)));
    const isIdentifier = this.isLink || this.context.settings.key === this.raw.header;
    const areStrays =
      areWords &&
      !isIdentifier &&
      spelling.kind !== 'booleans' &&
      areFew(misfitRows, cells.filled, STRAY_FRACTION);
    if (misfits.length > 0 && !areStrays) {
      const areMany = values > 2 * FEW_WORDS || 2 * misfitRows <= cells.filled;
      const standIn = areWords && misfits.length <= FEW_WORDS && areMany;
      if (found.allFitOne) {
        const setting = spelling.kind === 'dates' ? this.settingName('format') : '"decimal"';
        const problem = `was read as text, since its ${spelling.kind} are not all written in the expected way. Correct them, check ${setting}, or ${toText}.`;
        this.warn('mixed-column', problem, misfits);
      } else if (!isIdentifier && (standIn || areFew(misfitRows, cells.filled, MIXED_FRACTION))) {
        const problem = `was read as text, since some of its cells are no ${spelling.kind}. Correct them, list them in "missing", or ${toText}.`;
        this.warn('mixed-column', problem, misfits);
      }
      return this.asText();
    }
    const odd = oddUnit(likelier);
    if (odd !== undefined) {
      const problem = `was read as text, since its numbers are in different units. To drop the units, set ${this.settingName('type')} to decimal.`;
      this.warn('mixed-units', problem, [odd]);
      return this.asText();
    }
    const convention = this.conventionOf(attempt);
    if (convention === undefined) return undefined;
    const fit = found.fits[convention];
    if (fit.misfits.length > 0) {
      const problem = `has words among its ${spelling.kind}, which were read as no value. List them in "missing", or ${toText}.`;
      this.warn('stray-words', problem, fit.misfits);
    }
    const { stored } = this;
    const takesStored =
      stored !== undefined &&
      spelling.types.includes(stored) &&
      this.firstMisfit(attempt, convention, stored) === undefined;
    return this.asValues(attempt, convention, takesStored ? stored : fit.type);
  }

  private givenConvention({ kind }: Spelling): Convention | undefined {
    if (kind !== 'numbers') return undefined;
    const { decimal } = this.context.settings;
    if (decimal === '.' || (this.raw.type ?? 'string') !== 'string') return 0;
    return decimal === ',' ? 1 : undefined;
  }

  private conventionOf({ spelling, found, read }: Attempt): Convention | undefined {
    const { evidence, table } = this.context;
    const decided = this.givenConvention(spelling) ?? ownConvention(found);
    if (decided !== undefined || !evidence) return decided;
    const text = this.cells.textOf(found.ambiguous!);
    const borrowed = borrowedConvention(spelling.kind, text, evidence, table.separator);
    if (borrowed !== undefined) return borrowed;
    const [first, second] = read(text).map((value) => value!.lexical);
    const mark = text.includes('/') ? '/' : '-';
    const year = found.fits[0].shortYears.length > 0 ? 'YY' : 'YYYY';
    const isNumber = spelling.kind === 'numbers';
    const values = isNumber
      ? ['.', ',']
      : [['DD', 'MM', year].join(mark), ['MM', 'DD', year].join(mark)];
    const remedy = isNumber
      ? 'Set "decimal" to "." for the first, or to "," for the second.'
      : `Set ${this.settingName('format')} to ${values[0]} for the first, or to ${values[1]} for the second.`;
    const problem = `which is ambiguous: it may be ${first} or ${second}, and no other value says which.`;
    throw this.refusal(found.ambiguous!, `${problem} ${remedy}`, {
      file: table.name,
      column: this.raw.header,
      example: text,
      setting: isNumber ? 'decimal' : 'format',
      answers: [first, second].map((means, i) => ({ value: values[i], means })),
    });
  }

  private formatSpelling(format: string): Spelling {
    const read = dateReader(format);
    const dates = spellingOf('date');
    if (read && dates.types.includes(this.setting.type ?? 'date'))
      return { ...dates, read: (text) => both(read(text)) };
    const problem = read
      ? `is for dates, but the column's type is ${this.setting.type}`
      : `must be a date format with a year, such as DD/MM/YYYY or MM/DD/YY hh:mm A, not ${quoted(format)}`;
    const message = `For ${this.context.table.name}, ${this.settingName('format')} ${problem}.`;
    throw new QuadcubeError('invalid', message);
  }

  /** A value that is of the right kind, and not of `type`. */
  private firstMisfit({ read, found }: Attempt, convention: Convention, type: ColumnType) {
    let misfit: number | undefined;
    if (found.fits[convention].type === type) return misfit;
    this.cells.every((text, code) => {
      const value = read(text)[convention];
      if (value && lexicalAs(value, type) === undefined) misfit = code;
      return misfit === undefined;
    });
    return misfit;
  }

  private asValues(attempt: Attempt, convention: Convention, type: ColumnType): TypedColumn {
    const { spelling, read, found } = attempt;
    const fit = found.fits[convention];
    if (fit.shortYears.length > 0 && this.setting.format === undefined) {
      const problem = `has years of two digits, which were taken to be last in the date, and from 19${FIRST_SHORT_YEAR} to 20${FIRST_SHORT_YEAR - 1}. Set ${this.settingName('format')} to confirm or change the order.`;
      this.warn('two-digit-years', problem, fit.shortYears);
    }
    const respell = (text: string) => {
      const value = read(text)[convention]!;
      // `-999` as a missing value also stands for `-999.0`.
      return this.missing.has(value.lexical) ? undefined : lexicalAs(value, type);
    };
    const dropped = new Set([...this.cells.missingWords, ...fit.misfits]);
    const isCanonical = fit.isCanonical && fit.type === type;
    const typed = this.result(type, dropped, isCanonical ? undefined : respell);
    return { ...typed, evidence: evidenceOf(found, spelling.kind) };
  }

  private asGeometries(): TypedColumn {
    if (this.raw.type !== 'geometry') {
      const { geometryProblem } = geometries.get();
      this.cells.every((text, code) => {
        const problem = geometryProblem(literal(text, geo.wktLiteral));
        if (problem) throw this.refusal(code, `which is no geometry in WKT: ${problem}.`);
        return true;
      });
    }
    return this.result('geometry', this.cells.missingWords);
  }

  /** An empty `missing` says that no word of a text is missing. */
  private asText(): TypedColumn {
    const { cells, context } = this;
    const keepsAll = context.settings.missing?.length === 0;
    if (this.isLink && !keepsAll) return this.result('string', cells.missingWords);
    const inDoubt = keepsAll || this.setting.type ? [] : [...cells.missingWords];
    const keptWords = inDoubt.map((code) => ({
      word: cells.textOf(code),
      count: cells.rows[code],
      example: this.exampleOf(code),
    }));
    return { ...this.result('string', new Set()), keptWords };
  }

  private asEmpty(): TypedColumn {
    const { missingWords } = this.cells;
    const type = this.stored ?? this.raw.type;
    if (missingWords.size > 0 && type === undefined && !this.isLink) {
      if (this.context.settings.missing?.length === 0) return this.asText();
      const problem = `has only words that were read as no value. List them in "missing", or set ${this.settingName('type')} to string to keep them.`;
      this.warn('only-missing-words', problem, [...missingWords]);
    }
    return this.result(type ?? 'string', missingWords);
  }

  private result(
    type: ColumnType,
    dropped: ReadonlySet<number>,
    respell?: (text: string) => string | undefined,
  ): TypedColumn {
    const { cells, warnings } = this;
    const missingWords = [...cells.missingWords]
      .filter((code) => dropped.has(code))
      .map(cells.textOf);
    const column = { header: this.raw.header, type, ...cells.finish(dropped, respell) };
    return { column, warnings, missingWords, keptWords: [] };
  }

  private settingName(key: 'type' | 'format'): string {
    return `"columns.${this.raw.header}.${key}"`;
  }

  private get subject(): string {
    return `Column ${quoted(this.raw.header)} of ${this.context.table.name}`;
  }

  private exampleOf(code: number): string {
    return exampleAt(this.context.table, this.cells.firstRow(code), this.cells.textOf(code));
  }

  private warn(code: string, problem: string, codes: number[]): void {
    const [count, example] = [this.cells.countRows(codes), this.exampleOf(codes[0])];
    this.warnings.push({ code, message: `${this.subject} ${problem}`, count, example });
  }

  private refusal(code: number, problem: string, ambiguity?: Ambiguity): QuadcubeError {
    const line = this.context.table.lines[this.cells.firstRow(code)];
    const message = `${this.subject} has ${this.exampleOf(code)}, ${problem}`;
    return new QuadcubeError('invalid', message, { line }, ambiguity);
  }
}

const spellingOf = (type: ColumnType) => SPELLINGS.find(({ types }) => types.includes(type))!;

/** A cell whose unit is not that of the first. A currency may stand on some amounts only. */
function oddUnit({ units }: Fit): number | undefined {
  return [...units].filter(([unit]) => unit !== '' || units.has('%')).at(1)?.[1];
}
