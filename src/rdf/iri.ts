/** Reference resolution: https://www.rfc-editor.org/rfc/rfc3986#section-5.2 */

const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const COMPONENTS = /^([a-z][a-z0-9+.-]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/is;
const NOT_PLAIN = /^(?:$|[/?.])|:|\/\./;

export const hasScheme = (reference: string): boolean => SCHEME.test(reference);

/** Each component keeps its delimiter, so an empty one differs from an absent one. */
export function components(reference: string) {
  const [, scheme = '', authority = '', path = '', query = '', fragment = ''] =
    COMPONENTS.exec(reference)!;
  return { scheme, authority, path, query, fragment };
}

function removeDotSegments(path: string): string {
  const segments = path.replace(/^(\.\.?(\/|$))+/, '').split(/(?=\/)/);
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '/..') kept.pop();
    if (segment !== '/.' && segment !== '/..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('/');
  }
  return kept.join('');
}

/** For many references against one base. Most are plain names, which need only be appended. */
export function resolverFor(base: string): (reference: string) => string {
  const [itself, folder] = [resolveIri('', base), resolveIri('x', base).slice(0, -1)];
  return (reference) => {
    if (reference[0] === '#') return itself + reference;
    return NOT_PLAIN.test(reference) ? resolveIri(reference, base) : folder + reference;
  };
}

/** An absolute reference stays exactly as written, because RDF compares IRIs as strings. */
export function resolveIri(reference: string, base: string): string {
  if (hasScheme(reference)) return reference;
  const { authority, path, query, fragment } = components(reference);
  const from = components(base);
  if (authority) return from.scheme + authority + removeDotSegments(path) + query + fragment;

  const origin = from.scheme + from.authority;
  if (!path) return origin + from.path + (query || from.query) + fragment;

  const folder =
    from.authority && !from.path ? '/' : from.path.slice(0, from.path.lastIndexOf('/') + 1);
  return origin + removeDotSegments(path[0] === '/' ? path : folder + path) + query + fragment;
}

/** A port is digits: https://www.rfc-editor.org/rfc/rfc3987#section-2.2. Spark's Java reads this too. */
export const INVALID_PORT =
  /^[^:/?#]+:\/\/(?:[^/?#]*@)?(?:\[[^/?#@\]]*\]|[^/?#@:\x5b]*):\d*[^\d/?#@][^/?#@]*(?:[/?#]|$)/;

/** A port is digits: https://www.rfc-editor.org/rfc/rfc3987#section-2.2 */
export const hasInvalidPort = (iri: string): boolean => hasScheme(iri) && INVALID_PORT.test(iri);
