/** `Quadcube-Warning` is a structured list (RFC 9651): a warning's code, with the rest as parameters. */
import type { StepReport } from '../../engine/jobs/run-job.js';
import type { Warning } from '../../rdf/warnings.js';
import type { Exchange } from '../exchange.js';

export const WARNING_HEADER = 'Quadcube-Warning';

/**
 * The most bytes of a message, of an example and of the header. By default nginx refuses an answer
 * whose head has more than 4 KiB.
 */
const [MOST_MESSAGE, MOST_EXAMPLE, MOST_IN_ALL] = [400, 160, 3000];

/** `step` counts from 1. */
type Placed = Warning & { step?: number };

export function warningsOfSteps(steps: readonly StepReport[]): Placed[] {
  return steps.flatMap(({ warnings }, i) => warnings.map((each) => ({ ...each, step: i + 1 })));
}

export function setWarnings({ response }: Exchange, warnings: readonly Placed[]): void {
  const fields: string[] = [];
  let size = 0;
  for (const warning of warnings) {
    const field = fieldOf(warning);
    if ((size += `${WARNING_HEADER}: ${field}\r\n`.length) > MOST_IN_ALL) break;
    fields.push(field);
  }
  const rest = warnings.slice(fields.length);
  if (rest.length > 0) {
    const message = 'Further warnings did not fit into the headers.';
    const example = rest[0].code;
    fields.push(fieldOf({ code: 'more-warnings', message, count: rest.length, example }));
  }
  if (fields.length > 0) response.setHeader(WARNING_HEADER, fields);
}

function fieldOf({ code, count, step, message, example }: Placed): string {
  const texts = `message=${quoted(message, MOST_MESSAGE)}; example=${quoted(example, MOST_EXAMPLE)}`;
  return `${code}; count=${count}; ${step ? `step=${step}; ` : ''}${texts}`;
}

/** Percent-encodes all that is not printable ASCII, or could end the string. It cuts between characters. */
function quoted(text: string, most: number): string {
  let safe = '';
  for (const character of text) {
    const piece = /[^ -~]|["%\\]/.test(character)
      ? Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&')
      : character;
    if (safe.length + piece.length > most) return `"${safe}..."`;
    safe += piece;
  }
  return `"${safe}"`;
}
