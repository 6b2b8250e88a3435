/** What stands in for content that is not there: not yet, not at all, or because of a failure. */
import type { ComponentChildren } from 'preact';
import { useContext } from 'preact/hooks';
import { Refusal } from '../api/request.js';
import { PlaceContext, linkTo } from '../place.js';

export function Waiting({ children }: { children: ComponentChildren }) {
  return (
    <div class="state" role="status">
      <span class="spinner" />
      {children}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="state">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ error }: { error: unknown }) {
  const { view, dataset } = useContext(PlaceContext);
  if (error === undefined) return null;
  const needsToken = error instanceof Refusal && error.problem.status === 401;
  const message = error instanceof Error ? error.message : 'Something failed.';
  return (
    <p class="failure" role="alert">
      {needsToken ? `${message.split('.')[0]}. ` : message}
      {needsToken && view !== 'datasets' && (
        <a href={linkTo({ view: 'datasets', dataset })}>Enter the right one under Datasets.</a>
      )}
    </p>
  );
}
