import type { Warning } from '../api/shapes.js';
import { amount } from './amounts.js';

export function Warnings({ warnings = [] }: { warnings?: Warning[] }) {
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings">
      {warnings.map(({ code, message, count, example }) => (
        <li>
          {message}{' '}
          <small>
            {code}: {count !== 1 && `${amount(count)}, such as `}
            {example}
          </small>
        </li>
      ))}
    </ul>
  );
}
