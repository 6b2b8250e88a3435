import { useState } from 'preact/hooks';
import { Refusal, requestJson, token } from '../api/request.js';
import type { ClientRights } from '../api/shapes.js';
import { useLoaded } from '../widgets/use-loaded.js';

const VERBS: Record<string, string> = { read: 'read', write: 'change', admin: 'administer' };

function inWords({ client, rights, readOnly }: ClientRights): string {
  const allowed = rights.map((each) => {
    const [right, pattern] = each.split(':');
    return `${VERBS[right]} ${pattern === '*' ? 'all datasets' : `“${pattern}”`}`;
  });
  const withoutToken = token.get() ? 'The token is not known. Without one' : 'Without a token';
  const who = { anonymous: `${withoutToken}, you`, local: 'On this machine, you', token: 'You' };
  const subject = Object.hasOwn(who, client)
    ? who[client as keyof typeof who]
    : `As “${client}”, you`;
  const limit = readOnly ? ' But the server is read-only.' : '';
  return `${subject} may ${new Intl.ListFormat('en').format(allowed)}.${limit}`;
}

export function TokenForm({ onChange }: { onChange: () => Promise<void> }) {
  const [text, setText] = useState(token.get);
  const [used, setUsed] = useState(text);
  const { value: rights, error } = useLoaded(
    (signal) => requestJson<ClientRights>('rights', { signal }),
    [used],
  );
  const refusal = used && error instanceof Refusal && `${error.message.split('. ')[0]}.`;
  const use = (event: Event) => {
    event.preventDefault();
    token.set(text.trim());
    setUsed(text);
    void onChange();
  };
  return (
    <form class="panel" onSubmit={use}>
      <div class="toolbar">
        <h2>Access</h2>
      </div>
      <div class="body">
        <p class="muted">
          A token says which datasets you may read and change. It is kept in this tab only, and is
          never part of a link.
        </p>
        <div class="row">
          <label class="inline grow">
            Token
            <input
              type="password"
              autocomplete="off"
              class="grow"
              value={text}
              onInput={(event) => setText(event.currentTarget.value)}
            />
          </label>
          <button>{used && used === text ? 'In use' : 'Use'}</button>
        </div>
        <p aria-live="polite">{refusal || (rights && inWords(rights))}</p>
      </div>
    </form>
  );
}
