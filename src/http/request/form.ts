import type { Exchange } from '../exchange.js';
import { decodeParameter } from './parameters.js';
import { joinedText, pieces } from './pieces.js';

/** Adds the fields of a form to the request's parameters, as `Parameters.add` does for a short one. */
export async function addLongForm(exchange: Exchange, form: string): Promise<void> {
  // The field under way: its name once that is whole, and what has come of the name or the value.
  let name: string | undefined;
  let decoded = '';
  const endField = () => {
    if (name !== undefined) exchange.parameters.append(name, decoded);
    else if (decoded !== '') exchange.parameters.append(decoded, '');
    [name, decoded] = [undefined, ''];
  };
  for await (const [from, to] of pieces(exchange, form.length, (at) => characterStart(form, at))) {
    for (const [i, part] of form.slice(from, to).split('&').entries()) {
      if (i > 0) endField();
      const equals = name === undefined ? part.indexOf('=') : -1;
      if (equals >= 0) [name, decoded] = [decoded + decodeParameter(part.slice(0, equals)), ''];
      if (part !== '') decoded += decodeParameter(part.slice(equals + 1));
    }
  }
  await joinedText(decoded);
  endField();
}

/** `at`, or the start of the escapes of the character that it lies in. */
function characterStart(form: string, at: number): number {
  if (form[at - 1] === '%') at -= 1;
  else if (form[at - 2] === '%') at -= 2;
  const continuesCharacter = () => form[at - 3] === '%' && /^%[89ab]/i.test(form.slice(at, at + 2));
  for (let bytes = 0; bytes < 3 && continuesCharacter(); bytes++) at -= 3;
  return at;
}
