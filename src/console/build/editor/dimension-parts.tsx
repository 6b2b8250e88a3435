/** The controls for each kind of dimension. */
import { NumberInput } from '../../fields/number-input.js';
import type { Option } from '../../widgets/select.js';
import { isRecord, type DimensionEntry } from '../definition.js';
import { NameInput, PathInput, TextInput } from './inputs.js';
import { nameAfter, type Path } from './paths.js';

const DATE_LEVELS = ['hour', 'day', 'week', 'month', 'quarter', 'year'];
const ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')].map((zone): Option => [zone, '']);

interface PartsProps {
  dimension: DimensionEntry;
  paths: Path[];
  onChange: (dimension: DimensionEntry) => void;
}

export function DimensionParts(props: PartsProps) {
  const { dimension, paths, onChange } = props;
  const { levels, bins, hierarchies } = dimension;
  const pathOf = (key: 'date' | 'number' | 'from' | 'parent', title: string) => (
    <span class="labelled">
      <span aria-hidden="true">{title}</span>
      <PathInput
        label={title}
        paths={paths}
        value={dimension[key]}
        onChange={(path) => onChange({ ...dimension, [key]: path })}
      />
    </span>
  );
  if ('date' in dimension && Array.isArray(levels))
    return (
      <>
        {pathOf('date', 'Date')}
        <DateLevels {...props} levels={levels} />
      </>
    );
  if ('number' in dimension && Array.isArray(bins))
    return (
      <>
        {pathOf('number', 'Number')}
        <Bins bins={bins} onChange={(bins) => onChange({ ...dimension, bins })} />
      </>
    );
  if ('from' in dimension)
    return (
      <>
        {pathOf('from', 'Node')}
        {pathOf('parent', 'Parent')}
      </>
    );
  if (
    isRecord(levels) &&
    !hierarchies &&
    Object.values(levels).every((path) => typeof path === 'string')
  )
    return <Levels {...props} levels={Object.entries(levels) as [string, string][]} />;
  return (
    <p>
      <code>{JSON.stringify(dimension)}</code> <small>Change this one in the YAML below.</small>
    </p>
  );
}

function DateLevels({ dimension, levels, onChange }: PartsProps & { levels: string[] }) {
  const toggle = (level: string) =>
    onChange({
      ...dimension,
      levels: DATE_LEVELS.filter((each) => levels.includes(each) !== (each === level)),
    });
  return (
    <>
      <div class="ticks">
        {DATE_LEVELS.map((level) => (
          <label class="inline">
            <input
              type="checkbox"
              checked={levels.includes(level)}
              onChange={() => toggle(level)}
            />
            {level}
          </label>
        ))}
      </div>
      <span class="labelled">
        <span aria-hidden="true">Time zone</span>
        <TextInput
          label="Time zone"
          placeholder="as written"
          options={ZONES}
          value={dimension.timezone}
          onChange={(zone) => onChange({ ...dimension, timezone: zone || undefined })}
        />
      </span>
    </>
  );
}

function Bins({
  bins,
  onChange,
}: {
  bins: (number | string)[];
  onChange: (bins: (number | string)[]) => void;
}) {
  return (
    <div class="bins">
      <span class="muted">Cut at</span>
      {bins.map((bound, i) => (
        <span class="item">
          <NumberInput
            label={`Bound ${i + 1}`}
            value={bound}
            onChange={(own) => onChange(bins.with(i, own))}
          />
          {bins.length > 1 && (
            <button
              type="button"
              class="icon"
              aria-label={`Remove bound ${i + 1}`}
              onClick={() => onChange(bins.toSpliced(i, 1))}
            >
              −
            </button>
          )}
        </span>
      ))}
      <button type="button" class="link" onClick={() => onChange([...bins, ''])}>
        Add a bound
      </button>
    </div>
  );
}

function Levels({ levels, paths, onChange }: PartsProps & { levels: [string, string][] }) {
  const names = levels.map(([name]) => name);
  const set = (next: [string, string][]) => onChange({ levels: Object.fromEntries(next) });
  // A new level goes by its path until it is named.
  const withPath = ([name, old]: [string, string], path: string): [string, string] => [
    old === '' && /^level(_\d+)?$/.test(name) ? nameAfter(path, names) : name,
    path,
  ];
  return (
    <>
      {levels.map(([name, path], i) => (
        <div class="item">
          <NameInput
            label={`Name of level ${i + 1}`}
            value={name}
            taken={names}
            onChange={(to) => set(levels.with(i, [to, path]))}
          />
          <span class="muted">is</span>
          <PathInput
            label={`Column of level ${i + 1}`}
            placeholder="column"
            paths={paths}
            value={path}
            onChange={(to) => set(levels.with(i, withPath(levels[i], to)))}
          />
          {levels.length > 1 && (
            <button
              type="button"
              class="icon"
              aria-label={`Remove level ${i + 1}`}
              onClick={() => set(levels.toSpliced(i, 1))}
            >
              −
            </button>
          )}
        </div>
      ))}
      <button
        type="button"
        class="link"
        onClick={() => set([...levels, [nameAfter('level', names), '']])}
      >
        Add a coarser level
      </button>
    </>
  );
}
