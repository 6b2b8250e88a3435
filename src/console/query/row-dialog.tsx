import { TermText } from '../terms/term-text.js';
import { iriOf, isIri, isLiteral, literalOf, type Term } from '../terms/term.js';
import { CopyButton } from '../widgets/copy-button.js';
import { Dialog } from '../widgets/dialog.js';
import { rowOf, type Table } from './answer.js';

const textOf = (term: Term) =>
  isIri(term) ? iriOf(term) : isLiteral(term) ? literalOf(term).text : term;

/** One row with nothing cut: its literals whole, and its IRIs in full. */
export function RowDialog(props: { table: Table; index: number; onClose: () => void }) {
  const { table, index, onClose } = props;
  return (
    <Dialog title={`Row ${index + 1}`} onClose={onClose}>
      <dl class="whole-row">
        {rowOf(table, index).map((term, i) => (
          <div>
            <dt>
              {table.columns[i]} {term && <CopyButton label="Copy" text={() => textOf(term)} />}
            </dt>
            <dd>
              {term ? <TermText term={term} whole /> : <span class="muted">unbound</span>}
              {isIri(term) && <code>{iriOf(term)}</code>}
            </dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
