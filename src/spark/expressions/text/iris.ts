/** IRI(), with the reference resolution of `resolveIri`. The base is a constant of the query. */
import { components, resolveIri } from '../../../rdf/iri.js';
import { lexicalForm } from '../../../rdf/value.js';
import { type Sql, text } from '../../sql/text.js';
import { asPlainText } from '../conversions.js';
import { type Operand, termOperand } from '../operand.js';
import { bind, choose, fold, matches, rewrite, when } from '../syntax.js';
import { isIriSql } from '../term-parts.js';

const SCHEME = '^[A-Za-z][A-Za-z0-9+.-]*:';
const ABSOLUTE = String.raw`${SCHEME}[^\x00-\x20<>"{}|^\x60\\]*\z`;
const RELATIVE = '(?s)^(//[^/?#]*)?([^?#]*)(.*)';

function removeDotSegments(path: Sql): Sql {
  const inner = rewrite(path, String.raw`^(\.\.?(/|\z))++`, '');
  const closed = rewrite(inner, String.raw`/\.\.?\z`, '$0/');
  return fold(`split(${closed}, '(?=/)')`, "''", (kept, segment) =>
    choose(
      [
        [`${segment} = '/..'`, rewrite(kept, String.raw`/?[^/]*\z`, '')],
        [`${segment} = '/.'`, kept],
      ],
      `concat(${kept}, ${segment})`,
    ),
  );
}

function resolve(reference: Sql, base: string): Sql {
  const { scheme, authority, path: basePath } = components(base);
  const folder = authority && !basePath ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const [host, path, rest] = [1, 2, 3].map(
    (group) => `regexp_extract(${reference}, ${text(RELATIVE)}, ${group})`,
  );
  const origin = `IF(${host} = '', ${text(scheme + authority)}, concat(${text(scheme)}, ${host}))`;
  const merged = `concat(IF(startswith(${reference}, '/'), '', ${text(folder)}), ${path})`;
  return choose(
    [
      [matches(reference, SCHEME), reference],
      [
        `startswith(${reference}, '?')`,
        `concat(${text(scheme + authority + basePath)}, ${reference})`,
      ],
      [
        matches(reference, String.raw`^(#|\z)`),
        `concat(${text(resolveIri('', base))}, ${reference})`,
      ],
    ],
    `concat(${origin}, ${removeDotSegments(merged)}, ${rest})`,
  );
}

export function makeIri(operands: Operand[]): Operand {
  const [reference, given] = [operands[0], operands.at(1)];
  const base = given?.type === 'constant' && given.value && lexicalForm(given.value);
  const written = asPlainText(reference);
  const resolved = base ? bind(written, (relative) => resolve(relative, base)) : written;
  const made = bind(resolved, (iri) => when(matches(iri, ABSOLUTE), `concat('<', ${iri}, '>')`));
  const sql = choose([reference.type === 'term' && [isIriSql(reference.sql), reference.sql]], made);
  return termOperand(sql, 'resource');
}
