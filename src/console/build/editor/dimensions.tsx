import type { DimensionEntry } from '../definition.js';
import { DimensionParts } from './dimension-parts.js';
import { Entry, type Editing } from './entry.js';
import { Adder } from './inputs.js';
import { isNumeric, nameAfter, type Path } from './paths.js';

/** A column of numbers with more values than this is put into bins. */
const MOST_CATEGORIES = 12;

export function Dimensions(editing: Editing) {
  const { definition, paths, onChange } = editing;
  const entries = definition.entries('dimensions');
  const add = (path: Path) => {
    const name = nameAfter(
      path.path,
      entries.map(([name]) => name),
    );
    onChange(definition.with('dimensions', name, dimensionOf(path)));
  };
  return (
    <div class="panel" role="group" aria-label="Dimensions">
      <div class="toolbar">
        <h2>Dimensions</h2> <span class="muted">what to group by</span>
      </div>
      <ul class="entries">
        {entries.map(([name, dimension]) => (
          <Entry {...editing} section="dimensions" name={name}>
            <DimensionParts
              dimension={dimension}
              paths={paths}
              onChange={(own) => onChange(definition.with('dimensions', name, own))}
            />
          </Entry>
        ))}
      </ul>
      <Adder what="dimension" paths={paths} onAdd={add} />
    </div>
  );
}

function dimensionOf(column: Path): DimensionEntry {
  const { path, type, distinct, values } = column;
  if (type.startsWith('date')) return { date: path, levels: ['day', 'month', 'quarter', 'year'] };
  if (!isNumeric(column) || distinct <= MOST_CATEGORIES)
    return { levels: { [nameAfter(path, [])]: path } };
  const numbers = values
    .map(Number)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return { number: path, bins: [Number((numbers[numbers.length >> 1] ?? 0).toPrecision(2))] };
}
