import { QuadcubeError } from '../../runtime/errors.js';

/** A live result could not be recomputed. The message may tell of its sources, and `summary` does not. */
export class LiveFailure extends QuadcubeError {
  readonly summary: string;

  constructor(name: string, source: string, cause: QuadcubeError) {
    // The request is not at fault where the job no longer fits the data.
    const isRefusal = ['invalid', 'syntax', 'not-found'].includes(cause.code);
    const problem = `The live result "${name}" could not be recomputed`;
    super(isRefusal ? 'conflict' : cause.code, `${problem} from "${source}": ${cause.message}`);
    this.summary = `${problem}. Whoever may read its source is told why.`;
  }
}
