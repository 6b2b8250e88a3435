import { useMemo, useRef, useState } from 'preact/hooks';
import type { Job, Step } from '../../api/shapes.js';
import { select } from '../../api/sparql.js';
import { cellName } from '../../cube/cells.js';
import { useSession } from '../../session.js';
import { Name, NamesAmong } from '../../terms/name.js';
import { iriOf, isIri, isLiteral, literalOf, type Term } from '../../terms/term.js';
import { amount } from '../../widgets/amounts.js';
import { Download, RESULT_FORMATS } from '../../widgets/download.js';
import { Empty, Failure, Waiting } from '../../widgets/states.js';
import { useLoaded } from '../../widgets/use-loaded.js';
import { askResult, rankingOf, rowsOf, sorted } from './analytics.js';

const PAGE = 25;
const DIGITS = new Intl.NumberFormat('en', {
  maximumSignificantDigits: 4,
  maximumFractionDigits: 0,
  roundingPriority: 'morePrecision',
});

interface RankingPanelProps {
  job: Job;
  /** As they were run, and which of them is the analytic. */
  steps: Step[];
  at: number;
}

export function RankingPanel({ job, steps, at }: RankingPanelProps) {
  const { dataset, names } = useSession();
  const step = steps[at];
  const ranking = useMemo(() => rankingOf(step, names), []);
  const [{ isAscending, offset }, setOrder] = useState({
    isAscending: ranking.isAscending,
    offset: 0,
  });
  const query = sorted(ranking, isAscending);
  const page = useLoaded(
    async (signal) => ({
      offset,
      rows: await rowsOf(job, `${query} LIMIT ${PAGE} OFFSET ${offset}`, signal),
    }),
    [query, offset],
  );
  const { value: total = 0 } = useLoaded(async (signal) => {
    const [[count]] = await rowsOf(job, `SELECT (COUNT(*) AS ?n) { ${ranking.select} }`, signal);
    return Number(lexicalOf(count));
  }, []);
  const { value: earlier = [] } = useLoaded(
    (signal) => select(dataset.name, `SELECT ?node { ${ranking.pattern} } LIMIT 1`, signal),
    [],
  );
  const isAlike = (other: Step, i: number) =>
    i !== at && rankingOf(other, names).pattern === ranking.pattern;
  // The rows stay while the next are fetched, and with them the keyboard's place.
  const last = useRef(page.value);
  const shown = (last.current = page.value ?? last.current);
  const turn = (to: number) => to >= 0 && to < total && setOrder({ isAscending, offset: to });
  const [first, figure, ...others] = ranking.headings;

  return (
    <div class="panel ranking" role="group" aria-label={`Ranking of step ${at + 1}`}>
      <div class="toolbar">
        <h2 class="grow">Ranking by {step.operator}</h2>
        <Download
          name={step.operator}
          formats={{ csv: RESULT_FORMATS.csv, json: RESULT_FORMATS.json }}
          fetchAs={(format, signal) => askResult(job, query, format, signal)}
        />
      </div>
      {(earlier.length > 0 || steps.some(isAlike)) && (
        <p class="warnings">
          The dataset or another step has values under the same property, which are ranked too. Give
          this step a “property” of its own.
        </p>
      )}
      <Failure error={page.error} />
      {!shown ? (
        !page.error && <Waiting>Ranking…</Waiting>
      ) : shown.rows.length === 0 ? (
        <Empty title="No node has a value">An edge is a triple whose object is no literal.</Empty>
      ) : (
        <NamesAmong iris={shown.rows.flat().filter(isIri).map(iriOf)}>
          <table aria-busy={!page.value}>
            <thead>
              <tr>
                <th class="figure">#</th>
                <th>{first}</th>
                <th class="figure" aria-sort={isAscending ? 'ascending' : 'descending'}>
                  <button
                    class="link"
                    onClick={() => setOrder({ isAscending: !isAscending, offset: 0 })}
                  >
                    {figure} <span aria-hidden="true">{isAscending ? '↑' : '↓'}</span>
                  </button>
                </th>
                {others.map((heading) => (
                  <th>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {shown.rows.map(([node, value, ...rest], i) => (
                <tr>
                  <td class="figure muted">{amount(shown.offset + i + 1)}</td>
                  <td>
                    <Node term={node} />
                  </td>
                  <td class="figure" title={lexicalOf(value)}>
                    {DIGITS.format(Number(lexicalOf(value)))}
                  </td>
                  {rest.map((term, k) => (
                    <td>{others[k] === 'Cell' ? <Module term={term} /> : <Node term={term} />}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
          {total > PAGE && (
            <div class="toolbar foot">
              <span class="muted grow" role="status">
                {amount(shown.offset + 1)} to {amount(shown.offset + shown.rows.length)} of{' '}
                {amount(total)}
              </span>
              <button aria-disabled={offset === 0} data-repeats onClick={() => turn(offset - PAGE)}>
                Previous
              </button>
              <button
                aria-disabled={offset + PAGE >= total}
                data-repeats
                onClick={() => turn(offset + PAGE)}
              >
                Next
              </button>
            </div>
          )}
        </NamesAmong>
      )}
    </div>
  );
}

/** TSV may write a number bare. */
const lexicalOf = (term: Term) => (isLiteral(term) ? literalOf(term).text : term);

function Node({ term }: { term: Term }) {
  return isIri(term) ? <Name iri={iriOf(term)} link /> : <span class="muted">{term}</span>;
}

function Module({ term }: { term: Term }) {
  const { cube, names } = useSession();
  const cell = cube.value?.cells.find(({ module }) => module === iriOf(term));
  return cell ? <>{cellName(cell, names)}</> : <Node term={term} />;
}
