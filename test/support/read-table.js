/** Table files through the reader alone, as rows of canonical texts. */
import { after } from 'node:test';
import { Pool } from '#dist/engine/pool/pool.js';
import { readTable } from '#dist/engine/load/read-table.js';
import { settingsOf } from '#dist/engine/settings.js';
import { textAt } from '#dist/formats/tables/table.js';

/** Gives `read(content, settings, options)`, whose workers end with the test file. */
export function tableReader() {
  const settings = settingsOf({ workers: 2 });
  const pool = new Pool(settings.workers, settings.memory);
  after(() => pool.close());
  return async (content, tableSettings = {}, { format = 'csv', limits = {}, ...options } = {}) => {
    const chunks = (async function* () {
      yield Buffer.from(content);
    })();
    const file = { name: `t.${format}`, format, chunks };
    const engine = { pool, settings: { ...settings, limits } };
    const table = await readTable(engine, file, tableSettings, options);
    const { columns, warnings } = table;
    return {
      table,
      headers: columns.map(({ header }) => header),
      types: columns.map(({ type }) => type),
      rows: Array.from({ length: table.rows }, (_, row) =>
        columns.map(({ values, codes }) => (codes[row] ? textAt(values, codes[row]) : null)),
      ),
      codes: warnings.map(({ code }) => code),
      warnings,
    };
  };
}
