import { XSD, shortTerm } from '../terms/names.js';
import { isLiteral, literalOf, type Term } from '../terms/term.js';

interface FiguresProps {
  columns: string[];
  rows: Term[][];
  /** So many pairs of a key and its label come before the measures. */
  levels: number;
}

const NUMBERS = new Set(['integer', 'decimal', 'double', 'float'].map((name) => XSD + name));
const LARGE = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export function Figures({ columns, rows, levels }: FiguresProps) {
  const keys = Array.from({ length: levels }, (_, i) => 2 * i);
  return (
    <table>
      <thead>
        <tr>
          {keys.map((i) => (
            <th>{columns[i]}</th>
          ))}
          {columns.slice(2 * levels).map((name) => (
            <th class="figure">{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr class={keys.some((i) => row[i] === '') ? 'total' : ''}>
            {keys.map((i) => (
              <td title={shortTerm(row[i])}>
                {row[i] ? shortTerm(row[i + 1] || row[i]) : '(total)'}
              </td>
            ))}
            {row.slice(2 * levels).map((term) => (
              <td class="figure" title={shortTerm(term)}>
                {rounded(term)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function rounded(term: Term): string {
  const text = shortTerm(term);
  const isNumber = isLiteral(term) && NUMBERS.has(literalOf(term).datatype ?? '');
  if (!isNumber || !Number.isFinite(Number(text))) return text;
  return (Math.abs(Number(text)) < 1 ? SMALL : LARGE).format(text as `${number}`);
}
