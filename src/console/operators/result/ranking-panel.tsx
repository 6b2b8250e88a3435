import { useMemo, useRef, useState } from 'preact/hooks';
import type { Job, Step } from '../../api/shapes.js';
import { select } from '../../api/sparql.js';
import { useSession } from '../../session.js';
import { Download, RESULT_FORMATS } from '../../widgets/download.js';
import { PAGE_SIZE, Pager, pageOf } from '../../widgets/pager.js';
import { Empty, Failure, Waiting } from '../../widgets/states.js';
import { useLoaded } from '../../widgets/use-loaded.js';
import { askResult, lexicalOf, rankingOf, rowsOf, sorted } from './analytics.js';
import { RankingTable } from './ranking-table.js';

interface RankingPanelProps {
  job: Job;
  /** The job's analytics by their places, as they were run. */
  analytics: Map<number, Step>;
  at: number;
}

export function RankingPanel({ job, analytics, at }: RankingPanelProps) {
  const { dataset, names } = useSession();
  const step = analytics.get(at)!;
  const ranking = useMemo(() => rankingOf(step, names), []);
  const [isAscending, setAscending] = useState(ranking.isAscending);
  const [page, setPage] = useState<string>();
  const total = useLoaded(async (signal) => {
    const [[count]] = await rowsOf(job, `SELECT (COUNT(*) AS ?n) { ${ranking.select} }`, signal);
    return Number(lexicalOf(count));
  }, []);
  const query = sorted(ranking, isAscending);
  const offset = pageOf(page, total.value ?? 0) * PAGE_SIZE;
  const { value, error } = useLoaded(
    async (signal) => {
      const rows = await rowsOf(job, `${query} LIMIT ${PAGE_SIZE} OFFSET ${offset}`, signal);
      return { rows, offset, isAscending };
    },
    [query, offset],
  );
  // The rows stay while the next are fetched, and with them the keyboard's place.
  const last = useRef(value);
  const shown = (last.current = value ?? last.current);

  const { value: earlier = [] } = useLoaded(
    (signal) => select(dataset.name, `SELECT ?node { ${ranking.pattern} } LIMIT 1`, signal),
    [],
  );
  const alike = [...analytics.values()].filter(
    (each) => rankingOf(each, names).pattern === ranking.pattern,
  );
  return (
    <div class="panel ranking" role="group" aria-label={`Ranking of step ${at + 1}`}>
      <div class="toolbar">
        <h2 class="grow">Ranking by {step.operator}</h2>
        <Pager of="the ranking" total={total.value ?? 0} page={page} onChange={setPage} />
        <Download
          name={step.operator}
          formats={{ csv: RESULT_FORMATS.csv, json: RESULT_FORMATS.json }}
          fetchAs={(format, signal) => askResult(job, query, format, signal)}
        />
      </div>
      {(earlier.length > 0 || alike.length > 1) && (
        <p class="warnings">
          The dataset or another step has values under the same property, which are ranked too. Give
          this step a “property” of its own.
        </p>
      )}
      <Failure error={error ?? total.error} />
      {!shown ? (
        !error && <Waiting>Ranking…</Waiting>
      ) : shown.rows.length === 0 ? (
        <Empty title="No node has a value">An edge is a triple whose object is no literal.</Empty>
      ) : (
        <div class="ranks">
          <RankingTable
            {...shown}
            headings={ranking.headings}
            onTurn={() => (setAscending(!isAscending), setPage(undefined))}
          />
        </div>
      )}
    </div>
  );
}
