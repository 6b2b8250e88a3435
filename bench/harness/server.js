/** `quadcube` as a child process. */
import { join } from 'node:path';
import { heard, launch, stop, succeeded } from './child.js';
import { Client } from './client.js';

const MAIN = join(import.meta.dirname, '../../dist/cli/main.js');
const PATIENCE_SECONDS = 120;

/** `{ shards: 2 }` is `--shards 2`, and `main` is another build's program. The user's own QUADCUBE_* settings do not reach the child. */
export function launchCommand(args, { main = MAIN, ...settings } = {}, signal) {
  const flags = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name}`, String(value)],
  );
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('QUADCUBE_')),
  );
  return launch(process.execPath, [main, ...args, ...flags], { env, signal });
}

export async function runCommand(args, settings) {
  await succeeded(launchCommand(args, settings));
}

/** The time of a load as the child reported it, or undefined. */
export function reportedLoad(child) {
  const [, seconds] = /^Loaded .* in ([\d.]+) s/m.exec(child.said) ?? [];
  return seconds && Number(seconds);
}

/**
 * Serves `files` on a free loopback port while `work` runs. `loadSeconds` is the load as the server
 * reports it, and `readySeconds` is from starting the process until it listens.
 */
export async function withServer({ files = [], ...settings }, work) {
  const started = performance.now();
  const child = launchCommand(['serve', ...files], { timeout: 3600, ...settings, port: 0 });
  let client;
  try {
    const [, url] = await heard(child, /^Listening on (http:\S+?)\/?\s/m);
    const readySeconds = (performance.now() - started) / 1000;
    const loadSeconds = reportedLoad(child);
    client = new Client(url);
    return await work({ url, client, pid: child.pid, readySeconds, loadSeconds });
  } catch (error) {
    if (client) console.error(`The server's last words:\n${child.said.slice(-2000)}`);
    throw error;
  } finally {
    client?.close();
    await stop(child, PATIENCE_SECONDS);
  }
}
