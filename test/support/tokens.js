/** Named tokens for tests. Each one's secret follows from its name. */
import { createHash } from 'node:crypto';

export const secretOf = (name) => `secret-of-${name}`;

export const hashOf = (secret) => `sha256:${createHash('sha256').update(secret).digest('hex')}`;

/** The `tokens` setting, from the rights of each name. */
export const tokensWith = (rightsByName) =>
  Object.fromEntries(
    Object.entries(rightsByName).map(([name, rights]) => [
      name,
      { hash: hashOf(secretOf(name)), rights },
    ]),
  );

export const bearer = (name) => ({ authorization: `Bearer ${secretOf(name)}` });

export const basic = (name) => ({ authorization: `Basic ${btoa(`anyone:${secretOf(name)}`)}` });
