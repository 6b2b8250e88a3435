/** Writes a named token into a configuration file, and keeps the rest of that with its comments. */
import { existsSync } from 'node:fs';
import { chmod, chown, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { Document, isMap, parseDocument } from 'yaml';
import { readText } from '../../formats/read/text/read-text.js';
import { tokensByHash, type NamedToken } from '../../http/access/tokens.js';
import { checkUsage, inPlainWords, UsageError } from '../failure.js';
import { readConfigurationFile } from './read-file.js';

const STYLE = { lineWidth: 0, flowCollectionPadding: false };

export function tokenAsYaml(name: string, token: NamedToken): string {
  return withToken(new Document({}), name, token).toString(STYLE);
}

export async function addToken(
  path: string,
  name: string,
  token: NamedToken,
  replace: boolean,
): Promise<void> {
  const exists = existsSync(path);
  // The draft is also a lock, without which two commands at once would lose one's token.
  const target = exists ? await realpath(path) : path;
  const draft = `${target}.new`;
  await writeFile(draft, '', { flag: 'wx', mode: 0o600 }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw inPlainWords(error, `Cannot write ${path}`);
    throw new UsageError(`Another command is changing ${path}. If none is, delete ${draft}.`);
  });
  try {
    await writeFile(draft, await changedText(path, name, token, replace));
    if (exists) await copyPermissions(target, draft);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw inPlainWords(error, `Cannot write ${path}`);
  }
}

async function changedText(path: string, name: string, token: NamedToken, replace: boolean) {
  const exists = existsSync(path);
  const { tokens } = exists ? await readConfigurationFile(path) : {};
  const known = [...checkUsage(() => tokensByHash(tokens || {})).values()];
  if (!replace && known.some((each) => each.name === name))
    throw new UsageError(`${path} has a token "${name}". --replace puts a new one in its place.`);
  const text = exists ? await readText(path) : '';
  if (/\.json$/i.test(path)) {
    const settings = parseDocument(text).toJS() as { tokens?: object } | null;
    const changed = { ...settings, tokens: { ...settings?.tokens, [name]: token } };
    return `${JSON.stringify(changed, null, 2)}\n`;
  }
  return withToken(parseDocument(text, { schema: 'failsafe' }), name, token).toString(STYLE);
}

function withToken(document: Document, name: string, { hash, rights }: NamedToken): Document {
  if (!isMap(document.contents)) document.contents = document.createNode({});
  if (!isMap(document.get('tokens'))) document.set('tokens', document.createNode({}));
  const entry = { hash, rights: document.createNode(rights, { flow: true }) };
  document.setIn(['tokens', name], document.createNode(entry));
  return document;
}

/** The server's user must still be able to read what another user has changed. */
async function copyPermissions(from: string, to: string): Promise<void> {
  const [old, fresh] = await Promise.all([stat(from), stat(to)]);
  if (old.uid !== fresh.uid || old.gid !== fresh.gid) await chown(to, old.uid, old.gid);
  await chmod(to, old.mode);
}
