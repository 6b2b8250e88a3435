import { Rights } from '../../http/access/rights.js';
import { checkTokenName, hashOf, newToken } from '../../http/access/tokens.js';
import { addToken, tokenAsYaml } from '../configuration/add-token.js';
import { checkUsage, UsageError } from '../failure.js';
import type { Invocation } from '../invocation.js';
import { say } from '../output/messages.js';

interface Flags {
  config?: string;
  replace?: boolean;
}

export async function run({ operands, flags }: Invocation<Flags>): Promise<void> {
  const [name, ...asked] = operands;
  if (/^(read|write|admin)(:|$)/.test(name))
    throw new UsageError(`"${name}" is a right. Give the token's name first, and then its rights.`);
  checkUsage(() => checkTokenName(name));
  const rights = checkUsage(() => Rights.parse(asked.join(), `The token "${name}"`));
  const path = flags.config ?? (process.env.QUADCUBE_CONFIG || undefined);
  const token = newToken();
  const entry = { hash: hashOf(token), rights: rights.toJSON() };
  if (path === undefined) {
    if (flags.replace) throw new UsageError('--replace needs the file, named by --config.');
    say(`Add this to the server's configuration file:\n\n${tokenAsYaml(name, entry)}`);
  } else {
    await addToken(path, name, entry, flags.replace ?? false);
    say(`${path} now has the hash of the token "${name}", with ${rights.toString()}.`);
  }
  say('It works once the server is started again. It is shown only this once.');
  process.stdout.write(`${token}\n`);
}
