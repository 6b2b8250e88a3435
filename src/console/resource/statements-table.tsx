import { useMemo, useState } from 'preact/hooks';
import { GeometryMap } from '../map/geometry-map.js';
import { isGeometry } from '../map/shapes.js';
import { LongTerm } from '../terms/long-term.js';
import { NamesAmong } from '../terms/name.js';
import { irisIn } from '../terms/term.js';
import { BlankNode } from './blank-node.js';
import { GraphHeading } from './graph-name.js';
import type { Role, Selection, Statement } from './statements.js';
import { WhyDialog } from './why-dialog.js';

const HEADINGS = ['Subject', 'Property', 'Value'];
/** The places of a triple that are not the resource itself. */
const COLUMNS: Record<Role, number[]> = { s: [1, 2], o: [0, 1], p: [0, 2], g: [0, 1, 2] };

/** `statements` are in the order of their graphs. */
export function StatementsTable(props: { selection: Selection; statements: Statement[] }) {
  const { selection, statements } = props;
  const [questioned, question] = useState<Statement>();
  const columns = COLUMNS[selection.role];
  const geometries = useMemo(
    () => [...new Set(statements.map(({ triple }) => triple[2]).filter(isGeometry))],
    [statements],
  );
  const cell = ({ triple, graph }: Statement, place: number) =>
    selection.role === 's' && triple[place].startsWith('_:') ? (
      <BlankNode selection={selection} graph={graph} path={[triple[1]]} node={triple[place]} />
    ) : (
      <LongTerm term={triple[place]} />
    );
  return (
    <NamesAmong iris={irisIn(statements.flatMap(({ triple }) => triple))}>
      {geometries.length > 0 && <GeometryMap geometries={geometries} />}
      <table class={`statements of-${selection.role}`}>
        <thead>
          <tr>
            {columns.map((place) => (
              <th scope="col">{HEADINGS[place]}</th>
            ))}
          </tr>
        </thead>
        {[...new Set(statements.map(({ graph }) => graph))].map((graph) => (
          <tbody key={graph}>
            <GraphHeading graph={graph} selection={selection} columns={columns.length} />
            {statements
              .filter((statement) => statement.graph === graph)
              .map((statement) => (
                <tr key={statement.triple.join(' ')}>
                  {columns.map((place) => (
                    <td>
                      {cell(statement, place)}
                      {statement.isInferred && place === columns.at(-1) && (
                        <button class="why" onClick={() => question(statement)}>
                          Inferred: why?
                        </button>
                      )}
                    </td>
                  ))}
                </tr>
              ))}
          </tbody>
        ))}
      </table>
      {questioned && (
        <WhyDialog
          selection={selection}
          statement={questioned}
          onClose={() => question(undefined)}
        />
      )}
    </NamesAmong>
  );
}
