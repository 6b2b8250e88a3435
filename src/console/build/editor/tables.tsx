import { useState } from 'preact/hooks';
import { amount, counted } from '../../widgets/amounts.js';
import { Select, type Option } from '../../widgets/select.js';
import type { TableEntry } from '../definition.js';
import type { TablePreview } from '../requests.js';
import type { Draft } from '../use-draft.js';
import { TextInput } from './inputs.js';
import { Rows } from './rows.js';

interface TablesProps {
  draft: Draft;
  tables: TablePreview[];
  readsFiles: boolean;
}

export function Tables({ draft, tables, readsFiles }: TablesProps) {
  const { definition } = draft;
  const [chosen, choose] = useState<string>();
  const table = tables.find(({ name }) => name === (chosen ?? definition.facts)) ?? tables[0];
  const areTables = typeof definition.facts === 'string';
  const entry = definition.table(table.name);
  const adjust = (own: TableEntry) => draft.adjust(definition.with('tables', table.name, own));
  const setReading = (own: TableEntry) =>
    draft.setReading(definition.with('tables', table.name, own));
  const columns: Option[] = [
    ['', 'none'],
    ...table.columns.map(({ name }): Option => [name, name]),
  ];
  const missing = Array.isArray(entry.missing) ? entry.missing : undefined;
  return (
    <div class="panel preview" role="group" aria-label="Rows" aria-busy={draft.isReading}>
      <div class="toolbar">
        <h2>{areTables ? 'Rows' : 'Facts'}</h2>
        <div class="chips grow">
          {tables.map((each) => (
            <button type="button" aria-pressed={each === table} onClick={() => choose(each.name)}>
              {each.name} <span class="muted">{amount(each.rowCount)}</span>
            </button>
          ))}
        </div>
        <span role="status" class="muted">
          {draft.isReading && 'Reading again…'}
        </span>
        {areTables && tables.length > 1 && (
          <Select
            label="The facts are"
            value={definition.facts}
            options={tables.map(({ name }) => [name, name])}
            onChange={(name) => draft.adjust(definition.withFacts(name))}
          />
        )}
      </div>
      <Rows
        table={table}
        entry={entry}
        targets={
          areTables
            ? definition
                .entries('tables')
                .flatMap(([name, { key }]) => (key === undefined ? [] : name))
            : []
        }
        onLinks={adjust}
        onReading={areTables && readsFiles ? setReading : undefined}
      />
      <div class="toolbar foot">
        <span class="muted grow">
          {table.rows.length < table.rowCount && `The first ${table.rows.length} of `}
          {counted(table.rowCount, areTables ? 'row' : 'fact')}
        </span>
        {areTables && (
          <>
            <Select
              label="Key"
              value={entry.key ?? ''}
              options={columns}
              onChange={(key) => adjust({ ...entry, key: key || undefined })}
            />
            <Select
              label="Label"
              value={entry.label ?? ''}
              options={columns}
              onChange={(label) => adjust({ ...entry, label: label || undefined })}
            />
          </>
        )}
        {areTables && readsFiles && (
          <>
            <Select
              label="Decimal mark"
              value={entry.decimal ?? ''}
              options={[
                ['', 'detected'],
                ['.', 'point'],
                [',', 'comma'],
              ]}
              onChange={(mark) => setReading({ ...entry, decimal: mark || undefined })}
            />
            <span class="labelled">
              <span aria-hidden="true">Missing</span>
              <TextInput
                label="Words that mean missing"
                placeholder="n/a, tbd"
                value={missing?.join(', ')}
                onChange={(text) =>
                  setReading({
                    ...entry,
                    missing: text
                      .split(',')
                      .map((word) => word.trim())
                      .filter(Boolean),
                  })
                }
              />
            </span>
          </>
        )}
      </div>
    </div>
  );
}
