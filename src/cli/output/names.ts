/** An IRI as users type it: in full, or with one of the data's prefixes. */
export function expanded(name: string, prefixes: Record<string, string>): string {
  return name.replace(/^([^:]*):(?!\/\/)/, (all, prefix: string) =>
    Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : all,
  );
}
