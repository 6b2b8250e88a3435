/**
 * Decides which texts run inline. A lookup or a small insert takes less time than handing it to a
 * worker and back. So once a worker has often found a text quick, the main thread tries those of the same
 * template itself, and gives up on any that takes over `INLINE_MS`.
 */
import type { ParseOptions } from '../../sparql/algebra/prologue.js';
import { fits, shapeOf, type Shape, type Template } from '../../sparql/prepared/template.js';
import { runInline } from '../../runtime/inline.js';
import { workClock } from '../../runtime/clock.js';
import { Recent } from '../../runtime/recent.js';
import { thresholds } from '../../runtime/thresholds.js';

export const INLINE_MS = 2;
/**
 * The milliseconds that the main thread would spend on a worker's task in any case. Inline work
 * beyond them is slow.
 */
const FREE_MS = 0.25;
/** The fraction of the main thread's time that slow work may take, in bursts of no more than `MOST_DEBT_MS`. */
const SLOW_FRACTION = 0.5;
const MOST_DEBT_MS = 20;
/**
 * How often inline work may give up before its template is tried ever more rarely. The first attempts
 * compile code and open slices and indexes on this thread, and each goes on where the last one stopped.
 */
const COLD_ATTEMPTS = 24;
const MOST_SKIPPED = 1024;

export function templateKey({ base, prefixes }: ParseOptions, { skeleton }: Shape): string {
  return `${JSON.stringify([base, prefixes])}\n${skeleton}`;
}

interface Known<Parsed extends object> {
  template: Template<Parsed>;
  /** How often a worker has found it quick. */
  runs: number;
  wasSlow: boolean;
  /** How many texts of this template still go to the workers. */
  skip: number;
  /** How much more often inline work has given up than answered. */
  setbacks: number;
}

/** `Code` is the module that does the work. A program that asks only once never loads it on this thread. */
export class InlineWork<Parsed extends object, Code> {
  private readonly known = new Recent<Known<Parsed>>(500);
  private code: Code | undefined;
  /** The time on `workClock` by which slow work will be back within `SLOW_FRACTION`. */
  private evenAt = 0;

  constructor(private readonly load: () => Promise<Code>) {}

  learn(text: string, options: ParseOptions, template: Template<Parsed>): void {
    const key = templateKey(options, shapeOf(text)!);
    const known = this.known.get(key) ?? {
      template,
      runs: 0,
      wasSlow: false,
      skip: 0,
      setbacks: 0,
    };
    this.known.set(key, known);
    known.template = template;
    if (++known.runs >= thresholds.quickRuns && !this.code)
      this.load().then(
        (code) => (this.code = code),
        () => {},
      );
  }

  /**
   * Does the work inline. Undefined if the text is for a worker, and after any failure, which the
   * worker will report.
   */
  attempt<Result>(
    text: unknown,
    options: ParseOptions,
    work: (code: Code, template: Template<Parsed>, constants: string[]) => Result | undefined,
  ): Result | undefined {
    const { code } = this;
    const shape = code && typeof text === 'string' ? shapeOf(text) : undefined;
    const known = shape && this.known.get(templateKey(options, shape));
    if (!known || known.runs < thresholds.quickRuns || known.skip-- > 0) return undefined;
    const started = workClock();
    if (known.wasSlow && (this.evenAt - started) * SLOW_FRACTION > MOST_DEBT_MS) return undefined;
    if (!fits(known.template, shape)) return undefined;
    try {
      const result = runInline(INLINE_MS, () => work(code!, known.template, shape.constants));
      known.setbacks = Math.max(0, known.setbacks - 1);
      return result;
    } catch {
      known.skip = 2 ** Math.max(0, known.setbacks - COLD_ATTEMPTS);
      if (known.skip < MOST_SKIPPED) known.setbacks++;
      return undefined;
    } finally {
      const excess = workClock() - started - FREE_MS;
      known.wasSlow = excess > 0;
      if (excess > 0) this.evenAt = Math.max(this.evenAt, started) + excess / SLOW_FRACTION;
    }
  }
}
