import { fetchTable, type TableRequest } from '../../api/table.js';
import { useNodeLabels } from '../../cube/node-labels.js';
import { csvOf } from '../../pivot/csv.js';
import { numberOf, textOf } from '../../pivot/figures.js';
import { linkTo } from '../../place.js';
import { useSession } from '../../session.js';
import { iriOf, isIri, type Term } from '../../terms/term.js';
import { counted } from '../../widgets/amounts.js';
import { Download } from '../../widgets/download.js';
import { RangePager } from '../../widgets/pager.js';
import { Failure, Waiting } from '../../widgets/states.js';
import { useLoaded } from '../../widgets/use-loaded.js';
import { Warnings } from '../../widgets/warnings.js';
import { usePage } from './use-page.js';

const PAGE = 25;

export function FactList({ behind, isDefined }: { behind: TableRequest; isDefined: boolean }) {
  const { dataset } = useSession();
  const list = { ...behind, facts: true };
  const { table, pager, error } = usePage(list, PAGE);
  const { value: total } = useLoaded(
    async (signal) => {
      const [own] = behind.measures ?? [];
      const measure = {
        ...(!isDefined && typeof own === 'object' && own),
        name: 'n',
        function: 'count',
      };
      const { rows } = await fetchTable(dataset.name, { ...behind, measures: [measure] }, signal);
      return numberOf(rows[0][0]);
    },
    [dataset, JSON.stringify(behind)],
  );
  const labels = useNodeLabels(table?.rows.flat().filter(isIri).map(iriOf) ?? []);
  if (error) return <Failure error={error} />;
  if (!table) return <Waiting>Finding the facts…</Waiting>;

  const cell = (term: Term, column: number) => {
    if (!isIri(term)) return <td class={isNaN(numberOf(term)) ? '' : 'figure'}>{textOf(term)}</td>;
    const iri = iriOf(term);
    return (
      <td key={column}>
        <a href={linkTo({ view: 'resource', dataset: dataset.name, iri })} title={iri}>
          {labels.get(iri)}
        </a>
      </td>
    );
  };
  const isFigure = (column: number) => table.rows.some((row) => !isNaN(numberOf(row[column])));
  return (
    <>
      <Warnings warnings={table.warnings} />
      <div class="facts" role="region" aria-label="Facts" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {table.columns.map((name, i) => (
                <th class={isFigure(i) ? 'figure' : ''}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map((row) => (
              <tr>{row.map(cell)}</tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="toolbar foot">
        {pager.start === 0 && !pager.isOpenEnded && <span>{counted(pager.total, 'fact')}</span>}
        <RangePager
          of="facts"
          {...pager}
          {...(total !== undefined && { total, isOpenEnded: false })}
        />
        <span class="grow" />
        <Download
          name="facts"
          formats={{ csv: 'CSV' }}
          fetchAs={async (_, signal) => {
            const { columns, rows } = await fetchTable(dataset.name, list, signal);
            return new Response(csvOf([columns, ...rows.map((row) => row.map(textOf))]));
          }}
        />
      </div>
    </>
  );
}
