import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';

/** A way to a Spark on loopback. `cut` breaks each connection, and refuses new ones for that long. */
export async function cuttableProxy(t, spark) {
  const { hostname, port } = new URL(spark);
  const sockets = new Set();
  const server = createServer((near) => {
    const far = connect(Number(port), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('error', () => {}).pipe(to);
      from.on('close', () => sockets.delete(from) && to.destroy());
    }
  });
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.resetAndDestroy();
  };
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const own = server.address().port;
  t.after(stop);
  return {
    url: `sc://127.0.0.1:${own}`,
    async cut(milliseconds) {
      stop();
      await setTimeout(milliseconds);
      await once(server.listen(own, '127.0.0.1'), 'listening');
    },
  };
}
