/**
 * The packages that the server needs. They are loaded on first use, so a program that imports the
 * library and serves nothing is spared them.
 */
import { createRequire } from 'node:module';
import type busboy from 'busboy';
import type express from 'express';
import type Negotiator from 'negotiator';
import type pino from 'pino';
import type * as prometheus from 'prom-client';

interface Packages {
  busboy: typeof busboy;
  express: typeof express;
  negotiator: typeof Negotiator;
  pino: typeof pino;
  'prom-client': typeof prometheus;
}

export const loadPackage: <Name extends keyof Packages>(name: Name) => Packages[Name] =
  createRequire(import.meta.url);
