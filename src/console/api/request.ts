/** The one place where the console meets the network. */
import type { Problem } from './shapes.js';

/** The page is served at the root of the interface, whatever path a proxy or an app puts that at. */
const ROOT = location.origin + location.pathname.replace(/\/?$/, '/');
const TOKEN_KEY = `quadcube token ${ROOT}`;

/** It lasts as long as the tab, and never enters a link. */
export const token = {
  get: () => sessionStorage.getItem(TOKEN_KEY) ?? '',
  set: (value: string) => sessionStorage.setItem(TOKEN_KEY, value),
};

export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export interface RequestOptions extends RequestInit {
  headers?: Record<string, string>;
  search?: Record<string, string> | string[][];
}

export function urlOf(path: string, search?: RequestOptions['search']): string {
  const query = new URLSearchParams(search).toString();
  return ROOT + path + (query && `?${query}`);
}

export function datasetPath(name: string, route = ''): string {
  return `datasets/${encodeURIComponent(name)}${route}`;
}

export async function request(path: string, options: RequestOptions = {}): Promise<Response> {
  const headers = new Headers(options.headers);
  // With this, a 401 does not make the browser ask for a password by itself.
  headers.set('X-Requested-With', 'fetch');
  if (token.get()) headers.set('Authorization', credentialsOf(token.get()));
  const response = await fetch(urlOf(path, options.search), { ...options, headers }).catch(() => {
    options.signal?.throwIfAborted();
    throw new Error('The server does not answer. Is it still running?');
  });
  if (response.ok) return response;
  if (response.headers.get('Content-Type') === 'application/problem+json')
    throw new Refusal((await response.json()) as Problem);
  throw new Error(`The server answered ${response.status} ${response.statusText}.`);
}

export async function requestJson<Shape>(path: string, options?: RequestOptions): Promise<Shape> {
  return (await (await request(path, options)).json()) as Shape;
}

/** A header holds only ASCII, so any other token goes encoded, as a password. */
function credentialsOf(secret: string): string {
  if (/^[ -~]*$/.test(secret)) return `Bearer ${secret}`;
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`:${secret}`)))}`;
}
