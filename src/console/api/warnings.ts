import type { Warning } from './shapes.js';

const WARNING = /([\w-]+); count=(\d+); message="([^"]*)"; example="([^"]*)"/g;

export function warningsOf({ headers }: Response): Warning[] {
  return [...(headers.get('Quadcube-Warning') ?? '').matchAll(WARNING)].map(
    ([, code, count, message, example]) => ({
      code,
      count: Number(count),
      message: decodeURIComponent(message),
      example: decodeURIComponent(example),
    }),
  );
}
