import { useLayoutEffect, useRef } from 'preact/hooks';
import { linkTo, usePlaceState } from '../place.js';
import { KNOWLEDGE_QUERY } from '../query/examples.js';
import { ReasoningSelect, ScopeSelect, useSettings } from '../query/settings.js';
import { useSession } from '../session.js';
import { useCell } from '../terms/cell-names.js';
import { isWritable } from '../terms/lookup.js';
import { Name } from '../terms/name.js';
import { CopyButton } from '../widgets/copy-button.js';
import { Empty } from '../widgets/states.js';
import { StatementsPanel } from './statements-panel.js';

export function ResourceView() {
  const { dataset, names } = useSession();
  const [iri = ''] = usePlaceState('iri');
  const settings = useSettings();
  const isCell = useCell(iri)?.iri === iri;
  const heading = useRef<HTMLHeadingElement | null>(null);
  // The link that was followed is gone with the page before, and the new one is read from its top.
  useLayoutEffect(() => {
    heading.current?.closest('section')?.scrollTo(0, 0);
    if (document.activeElement === document.body) heading.current?.focus();
  }, [iri]);
  if (!isWritable(iri) || !/^[a-z][a-z\d+.-]*:/i.test(iri))
    return (
      <Empty title={iri ? `“${iri}” is no IRI` : 'No resource is chosen'}>
        Follow a name in a result, or search for one.
      </Empty>
    );

  const selection = { ...settings, dataset: dataset.name, resource: `<${iri}>` };
  const query = names.declaredIn(KNOWLEDGE_QUERY);
  return (
    <div class="stack reading resource" key={iri}>
      <div class="resource-head">
        <h2 ref={heading} tabIndex={-1}>
          <Name iri={iri} />
        </h2>
        <p>
          <code>{iri}</code> <CopyButton label="Copy IRI" text={() => iri} />
          {/* Any other scheme could run a script or open a program. */}
          {/^https?:\/\//i.test(iri) && (
            <a href={iri} target="_blank" rel="noopener noreferrer">
              Open on the web
            </a>
          )}
          {isCell && (
            <a href={linkTo({ view: 'query', dataset: dataset.name, query, scope: iri })}>
              Query what this cell knows
            </a>
          )}
        </p>
        <p>
          <ScopeSelect label="Look at" unset="each graph by itself" />
          <ReasoningSelect />
        </p>
      </div>
      {(['s', 'o', 'p', 'g'] as const).map((role) => (
        <StatementsPanel selection={{ ...selection, role }} />
      ))}
    </div>
  );
}
