import { urlOf } from '../api/request.js';

/** Several servers may share an origin behind one proxy. */
const keyOf = (name: string) => `quadcube ${name} ${urlOf('')}`;

/** JSON that lasts as long as the tab. What does not fit is left out, since the URL has it too. */
export const tabStorage = {
  get: (name: string): unknown => JSON.parse(sessionStorage.getItem(keyOf(name)) ?? 'null'),
  set(name: string, value: unknown): void {
    try {
      sessionStorage.setItem(keyOf(name), JSON.stringify(value));
    } catch {
      sessionStorage.removeItem(keyOf(name));
    }
  },
};
