import { appSettingsOf } from '../../http/options.js';
import { loadPackage } from '../../http/packages.js';
import { startServer } from '../../http/server.js';
import { readTlsFiles } from '../../http/tls.js';
import { collectSeldom } from '../../runtime/memory/collect-garbage.js';
import { DEFAULT_ADDRESS } from '../configuration/settings.js';
import { checkUsage } from '../failure.js';
import { whenAborted } from '../interruption.js';
import type { Invocation } from '../invocation.js';
import { findDataset, loadOnce } from '../load-files.js';
import { hasSource, withBackend } from '../open-data.js';
import { say } from '../output/messages.js';
import { EXAMPLE_CUBE, greeting } from './greeting.js';

export async function run(invocation: Invocation<{ example?: boolean }>): Promise<void> {
  const { operands, flags, configuration, signal } = invocation;
  const showsExample = flags.example && !hasSource(operands, invocation);
  const files = showsExample ? [EXAMPLE_CUBE] : operands;
  const loads = files.length > 0 || flags.cube !== undefined;
  const { dataset: name = 'default' } = configuration;
  const options = { ...DEFAULT_ADDRESS, ...configuration };
  checkUsage(() => appSettingsOf(options));
  const tls = checkUsage(() => readTlsFiles(options));
  if (tls && tls.expires < new Date())
    say(
      `Warning: the tls-cert expired at ${tls.expires.toISOString()}, so clients will refuse it.`,
    );

  // A warehouse is not made for nothing: a mistyped one would look as if its data were gone.
  const create = configuration.spark === undefined || loads;
  const serving = withBackend(configuration, { create, serves: true }, async (database) => {
    if (loads) {
      // A taken port should show before a long load, not after it.
      await (await startServer(database, options)).close();
      await loadOnce(database, files, invocation);
    } else if (!findDataset(database, name)) await database.createDataset(name);
    collectSeldom();
    const server = await startServer(database, options);
    try {
      say(await greeting(server.url, database, configuration, showsExample));
      database.rehearse?.();
      await whenAborted(signal);
    } finally {
      await server.close();
    }
  });
  // This thread has nothing else to do while the workers start.
  loadPackage('express');
  await serving;
}
