import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Operators } from '../api/jobs.js';
import { isAnalytic } from './result/analytics.js';

interface CatalogueProps {
  operators: Operators;
  takesFocus: boolean;
  onChoose: (name: string) => void;
}

export function Catalogue({ operators, takesFocus, onChoose }: CatalogueProps) {
  const lead = useRef<HTMLParagraphElement | null>(null);
  useLayoutEffect(() => void (takesFocus && lead.current!.focus()), []);
  const group = (title: string, analytics: boolean) => (
    <>
      <h2>{title}</h2>
      <div class="catalogue">
        {Object.entries(operators)
          .filter(([name, schema]) => isAnalytic(name, schema) === analytics)
          .map(([name, { description }]) => (
            <div class="panel">
              <button class="link" onClick={() => onChoose(name)}>
                {name}
              </button>
              <span class="muted">{description}</span>
            </div>
          ))}
      </div>
    </>
  );
  return (
    <div class="stack">
      <p class="lead" tabIndex={-1} ref={lead}>
        A <strong>job</strong> is a chain of steps that turns this dataset into a new one, and
        leaves it as it is. Pick the first step.
      </p>
      {group('Choose, merge and summarise', false)}
      {group('Rank the nodes of the graph', true)}
    </div>
  );
}
