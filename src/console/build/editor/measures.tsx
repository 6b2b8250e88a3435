import { Select } from '../../widgets/select.js';
import type { MeasureEntry } from '../definition.js';
import { Entry, type Editing } from './entry.js';
import { Adder, PathInput, TextInput } from './inputs.js';
import { isNumeric, nameAfter, type Path } from './paths.js';

const FUNCTIONS = ['count', 'count-distinct', 'sum', 'avg', 'min', 'max', 'median', 'stddev'];

export function Measures(editing: Editing) {
  const { definition, paths, onChange } = editing;
  const entries = definition.entries('measures');
  const add = (path: Path) => {
    const [start, own] = isNumeric(path) ? ['sum_', 'sum'] : ['distinct_', 'count-distinct'];
    const name = nameAfter(
      path.path,
      entries.map(([name]) => name),
      start,
    );
    onChange(definition.with('measures', name, { function: own, of: path.path }));
  };
  return (
    <div class="panel" role="group" aria-label="Measures">
      <div class="toolbar">
        <h2>Measures</h2> <span class="muted">what to compute</span>
      </div>
      <ul class="entries">
        {entries.map(([name, measure]) => {
          const change = (own: MeasureEntry) => {
            const changed = definition.with('measures', name, own);
            // A name such as sum_price would be a lie about an average.
            const after =
              measure.function &&
              name.startsWith(`${measure.function}_`) &&
              `${own.function}${name.slice(measure.function.length)}`;
            const follows = after && !entries.some(([other]) => other === after);
            onChange(follows ? changed.renamed('measures', name, after) : changed);
          };
          return (
            <Entry {...editing} section="measures" name={name}>
              <MeasureParts measure={measure} paths={paths} onChange={change} />
            </Entry>
          );
        })}
      </ul>
      <Adder what="measure" paths={paths} onAdd={add} />
    </div>
  );
}

interface MeasurePartsProps {
  measure: MeasureEntry;
  paths: Path[];
  onChange: (measure: MeasureEntry) => void;
}

function MeasureParts({ measure, paths, onChange }: MeasurePartsProps) {
  const { function: own = '', of, expression } = measure;
  const isFormula = expression !== undefined;
  const variable = typeof of === 'string' && /^\w+$/.test(of) ? `?${of}` : '';
  return (
    <>
      <div class="item">
        <Select
          quiet
          label="Function"
          value={own}
          options={[...new Set([...FUNCTIONS, own])].map((name) => [name, name])}
          onChange={(name) => onChange({ ...measure, function: name })}
        />
        <span class="muted">of</span>
        {isFormula ? (
          <TextInput
            label="Formula"
            placeholder="?price * ?quantity"
            value={expression}
            onChange={(expression) => onChange({ ...measure, expression })}
          />
        ) : (
          <PathInput
            label="Column"
            placeholder={own === 'count' ? 'the facts' : 'column'}
            paths={paths}
            value={of}
            onChange={(path) => onChange({ ...measure, of: path || undefined })}
          />
        )}
      </div>
      <button
        type="button"
        class="link"
        onClick={() =>
          onChange(isFormula ? { function: own } : { function: own, expression: variable })
        }
      >
        {isFormula ? 'Use a column' : 'Use a formula'}
      </button>
    </>
  );
}
