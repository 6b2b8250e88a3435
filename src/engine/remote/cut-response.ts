/**
 * Why a response is only a part of the answer, however well-formed its body is. Virtuoso cuts at its
 * row limit and its timeout, and says so only in headers. `rows` is unknown for an RDF document.
 */
export function whyCut({ status, headers }: Response, rows = Infinity): string | undefined {
  if (status === 206) return 'it has the status 206, Partial Content';
  if (headers.get('x-sql-state') === 'S1TAT')
    return "the server's own timeout has passed (X-SQL-State: S1TAT)";
  const most = Number(headers.get('x-sparql-maxrows'));
  return most > 0 && rows >= most
    ? `it has reached the server's limit of ${most} rows (X-SPARQL-MaxRows)`
    : undefined;
}
