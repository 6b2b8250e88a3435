/** The URLs that an answer gives for the server's own routes. */
import type { Exchange } from '../exchange.js';
import { rootUrl } from './client.js';

/** For `Location` and links: a path of ours as the client must ask for it. */
export function publicPath({ request, service }: Exchange, path: string): string {
  return rootUrl(request, service.settings).replace(/^\w+:\/\/[^/]+/, '') + path;
}

/** The URL of one of the routes that each dataset has, under the name that the request used. */
export function datasetUrl(exchange: Exchange, path: string): string {
  const name = exchange.segment('name');
  const prefix = name ? `/datasets/${encodeURIComponent(name)}` : '';
  return rootUrl(exchange.request, exchange.service.settings) + prefix + path;
}
