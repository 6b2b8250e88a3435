import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { Refusal, requestJson, token } from '../api/request.js';
import type { ClientRights, Dataset } from '../api/shapes.js';

/** What the server holds and does, and what it lets this client do. */
export interface Server {
  datasets: Dataset[];
  /** Whether the back end has a feature of `GET /features`, such as `update` or an operator. */
  offers: (feature: string) => boolean;
  /** The dataset need not exist yet. */
  mayWriteTo: (dataset: string) => boolean;
  /** The patterns of the names that it may write to, such as `*`. */
  writable: string[];
  /** After a write or a change of token, reads all this again. */
  refresh: () => Promise<void>;
}

interface Connection {
  server?: Server;
  /** Why it could not be read, or that it passes over the token. */
  error?: unknown;
}

export function useServer(): Connection & Pick<Server, 'refresh'> {
  const [connection, setConnection] = useState<Connection>({});
  const latest = useRef(0);
  const refresh = useCallback(async (): Promise<void> => {
    const turn = ++latest.current;
    try {
      const [datasets, rights, { features }] = await Promise.all([
        requestJson<Dataset[]>('datasets'),
        requestJson<ClientRights>('rights'),
        requestJson<{ features: string[] }>('features'),
      ]);
      const offers = (feature: string) => features.includes(feature);
      const mayWriteTo = (dataset: string) => mayWrite(rights, dataset);
      const detail = 'The token is wrong, so you have only the rights of those without one.';
      const isIgnored = token.get() !== '' && rights.client === 'anonymous';
      const error = isIgnored ? new Refusal({ status: 401, detail }) : undefined;
      if (turn === latest.current)
        setConnection({
          server: { datasets, offers, mayWriteTo, writable: writablePatterns(rights), refresh },
          error,
        });
    } catch (error) {
      // The views stay, and with them the user's unsent work.
      if (turn === latest.current) setConnection(({ server }) => ({ server, error }));
    }
  }, []);
  useEffect(() => void refresh(), []);
  return { ...connection, refresh };
}

function writablePatterns({ rights, readOnly }: ClientRights): string[] {
  const grants = readOnly ? [] : rights.map((grant) => grant.split(':'));
  return grants.filter(([right]) => right !== 'read').map(([, pattern]) => pattern);
}

function mayWrite({ rights, readOnly }: ClientRights, dataset: string): boolean {
  const covers = (grant: string) => {
    const [right, pattern] = grant.split(':');
    const names = new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`);
    return right !== 'read' && names.test(dataset);
  };
  return !readOnly && rights.some(covers);
}
