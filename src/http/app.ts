import type { ErrorRequestHandler, Express } from 'express';
import type { Database } from '../database/database.js';
import type { SparkDatabase } from '../database/spark-database.js';
import type { AppOptions } from './options.js';
import { loadPackage } from './packages.js';
import { HttpError } from './problem.js';
import { dispatch, serve, type Handler } from './route.js';
import { ROUTES } from './routes.js';
import { Service } from './service.js';

export type { AppOptions };

/** The HTTP interface, to listen with or to mount at any path of another express app. */
export function createApp(database: Database | SparkDatabase, options: AppOptions = {}): Express {
  return appOf(new Service(database, options));
}

export function appOf(service: Service): Express {
  const app = loadPackage('express')();
  app.disable('x-powered-by');
  for (const route of ROUTES) {
    const paths = route.perDataset ? [route.path, `/datasets/:name${route.path}`] : route.path;
    const handle: Handler = (exchange) => dispatch(route, exchange);
    app.all(paths, (request, response) => {
      void serve(service, route.path, request, response, handle);
    });
  }

  let isMounted = false;
  app.on('mount', () => (isMounted = true));
  app.use((request, response, next) => {
    if (isMounted) return next();
    void serve(service, 'other', request, response, () => {
      throw new HttpError(404, 'There is no such route. Queries go to /sparql; see /openapi.yaml.');
    });
  });
  app.use(((error, request, response, next) => {
    if (!(error instanceof URIError)) return next(error);
    void serve(service, 'other', request, response, () => {
      throw new HttpError(400, 'The path has a malformed percent escape.');
    });
  }) satisfies ErrorRequestHandler);
  return app;
}
