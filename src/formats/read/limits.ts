import { QuadcubeError } from '../../runtime/errors.js';

/** What keeps a small document from costing much. Each is far above what real data needs. */
export interface ReadLimits {
  /** The length of one term, and in N-Triples and N-Quads of one line. */
  maxTermLength: number;
  /** Brackets in brackets, elements in elements, entities in entities. */
  maxNesting: number;
  /** How many times its own size a document may become through compression, or through prefixes and entities. */
  maxExpansion: number;
}

export const DEFAULT_READ_LIMITS: ReadLimits = {
  maxTermLength: 64 * 2 ** 20,
  maxNesting: 500,
  maxExpansion: 500,
};

/** Any document may grow by this much, however small it is. */
const FREE_EXPANSION = 16 * 2 ** 20;

const EXCESSES: Record<keyof ReadLimits, (limit: number) => string> = {
  maxTermLength: (limit) => `has a term or line longer than ${limit} bytes`,
  maxNesting: (limit) => `is nested more than ${limit} levels deep`,
  maxExpansion: (limit) => `expands to more than ${limit} times its size`,
};

/** The limits as they apply to one document. */
export class Limits {
  /** How much of the document has been taken in, against which `expand` measures. */
  documentLength = 0;
  expandedLength = 0;

  constructor(
    private readonly name: string,
    private readonly settings: Partial<ReadLimits> = {},
    private readonly whole?: Limits,
  ) {}

  /** For an entry of an archive, which expands at the archive's cost. */
  ofPart(name: string): Limits {
    return new Limits(name, this.settings, this);
  }

  of(setting: keyof ReadLimits): number {
    return this.settings[setting] ?? DEFAULT_READ_LIMITS[setting];
  }

  check(setting: 'maxTermLength' | 'maxNesting', value: number): void {
    if (value > this.of(setting)) throw this.refusal(setting);
  }

  /** Counts text that was made from the document. */
  expand(length: number): void {
    if (this.whole) return this.whole.expand(length);
    this.expandedLength += length;
    if (this.expandedLength <= FREE_EXPANSION + this.documentLength) return;
    if (this.expandedLength > FREE_EXPANSION + this.documentLength * this.of('maxExpansion')) {
      throw this.refusal('maxExpansion');
    }
  }

  refusal(setting: keyof ReadLimits): QuadcubeError {
    const excess = EXCESSES[setting](this.of(setting));
    const message = `${this.name} ${excess}. The setting ${setting} lifts this limit.`;
    return new QuadcubeError('too-large', message);
  }
}
