// The image has no curl. To move the port, set the variable: this does not see --port.
import http from 'node:http';
import https from 'node:https';

const port = process.env.QUADCUBE_PORT || 7171;
// A certificate names the server's public host, not this address.
const options = { host: '127.0.0.1', port, path: '/health', rejectUnauthorized: false };

const isHealthy = ({ get }) =>
  new Promise((resolve) => {
    get(options, ({ statusCode }) => resolve(statusCode === 200)).on('error', () => resolve(false));
  });

process.exit((await isHealthy(http)) || (await isHealthy(https)) ? 0 : 1);
