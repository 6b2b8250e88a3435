import { cellName } from '../../cube/cells.js';
import { useSession } from '../../session.js';
import { Name, NamesAmong } from '../../terms/name.js';
import { iriOf, isIri, type Term } from '../../terms/term.js';
import { amount } from '../../widgets/amounts.js';
import { useClasses } from '../use-classes.js';
import { CELL, lexicalOf } from './analytics.js';

const DIGITS = new Intl.NumberFormat('en', {
  maximumSignificantDigits: 4,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
});

interface RankingTableProps {
  headings: string[];
  /** A node, its figure, and what else the headings name. */
  rows: Term[][];
  /** How many rows come before these. */
  offset: number;
  isAscending: boolean;
  onTurn: () => void;
}

export function RankingTable({ headings, rows, offset, isAscending, onTurn }: RankingTableProps) {
  const [first, figure, ...others] = headings;
  const iris = rows.flat().filter(isIri).map(iriOf);
  const classOf = useClasses(iris);
  return (
    <NamesAmong iris={iris}>
      <table>
        <thead>
          <tr>
            <th class="figure">#</th>
            <th>{first}</th>
            <th class="figure" aria-sort={isAscending ? 'ascending' : 'descending'}>
              <button class="link" onClick={onTurn}>
                {figure} <span aria-hidden="true">{isAscending ? '↑' : '↓'}</span>
              </button>
            </th>
            {others.map((heading) => (
              <th>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([node, value, ...rest], i) => (
            <tr>
              <td class="figure muted">{amount(offset + i + 1)}</td>
              <td>
                <Node term={node} />
                <small class="class">{classOf(iriOf(node))}</small>
              </td>
              <td class="figure" title={lexicalOf(value)}>
                {DIGITS.format(Number(lexicalOf(value)))}
              </td>
              {rest.map((term, k) => (
                <td>{others[k] === CELL ? <Module term={term} /> : <Node term={term} />}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </NamesAmong>
  );
}

function Node({ term }: { term: Term }) {
  return isIri(term) ? <Name iri={iriOf(term)} link /> : <span class="muted">{term}</span>;
}

function Module({ term }: { term: Term }) {
  const { cube, names } = useSession();
  const cell = cube.value?.cells.find(({ module }) => module === iriOf(term));
  return cell ? <>{cellName(cell, names)}</> : <Node term={term} />;
}
