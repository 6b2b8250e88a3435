import { amount } from '../../widgets/amounts.js';
import { Select, type Option } from '../../widgets/select.js';
import { pruned, withColumn, type TableEntry } from '../definition.js';
import type { TablePreview } from '../requests.js';
import { TextInput } from './inputs.js';

const TYPES = ['integer', 'decimal', 'double', 'boolean', 'date', 'dateTime', 'string', 'geometry'];

interface RowsProps {
  table: TablePreview;
  entry: TableEntry;
  /** The tables that have a key. */
  targets: string[];
  onLinks: (entry: TableEntry) => void;
  /** Unless the types are fixed. */
  onReading?: (entry: TableEntry) => void;
}

export function Rows(props: RowsProps) {
  const { table, entry } = props;
  // A suggestion's words for "missing" come after the reading that the rows are from.
  const isMissing = (text: string | null) =>
    text === null || (Array.isArray(entry.missing) && entry.missing.includes(text));
  const classes = table.columns.map(({ type }) =>
    /^(integer|decimal|double)$/.test(type) ? 'figure' : '',
  );
  return (
    <div class="rows" role="region" aria-label={`The first rows of ${table.name}`} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {table.columns.map((column) => (
              <Heading key={`${table.name} ${column.name}`} {...props} column={column} />
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.map((row) => (
            <tr>
              {row.map((text, i) => (
                <td class={classes[i]}>{isMissing(text) ? <small>missing</small> : text}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Heading({
  column,
  entry,
  targets,
  onLinks,
  onReading,
}: RowsProps & { column: TablePreview['columns'][number] }) {
  const { name, type, distinct, missing } = column;
  const own = entry.columns?.[name];
  const link = new Map(Object.entries(entry.links ?? {})).get(name);
  const types: Option[] = [
    ['', own?.type ? 'as detected' : type],
    ...TYPES.filter((other) => own?.type ?? other !== type).map((other): Option => [other, other]),
  ];
  const isDate = (given: string) => given.startsWith('date');
  const setType = (type: string) =>
    onReading!(withColumn(entry, name, { type, format: isDate(type) ? own?.format : undefined }));
  return (
    <th scope="col">
      <div>
        <strong>{name}</strong>
        <small>
          {amount(distinct)} distinct{missing > 0 && `, ${amount(missing)} missing`}
        </small>
        {onReading ? (
          <Select
            quiet
            label={`Type of ${name}`}
            value={own?.type ?? ''}
            options={types}
            onChange={setType}
          />
        ) : (
          <span class="tag">{type}</span>
        )}
        {onReading && (own?.format !== undefined || isDate(own?.type ?? '')) && (
          <TextInput
            label={`Format of ${name}`}
            placeholder="DD/MM/YYYY"
            value={own?.format}
            onChange={(format) => onReading(withColumn(entry, name, { format }))}
          />
        )}
        {targets.length > 0 && (
          <Select
            quiet
            label={`Link of ${name}`}
            value={link ?? ''}
            options={[
              ['', 'no link'],
              ...[...new Set([...targets, ...(link ? [link] : [])])].map((table): Option => [
                table,
                `→ ${table}`,
              ]),
            ]}
            onChange={(table) =>
              onLinks({ ...entry, links: pruned({ ...entry.links, [name]: table }) })
            }
          />
        )}
      </div>
    </th>
  );
}
