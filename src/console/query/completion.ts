import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { Session } from '../session.js';
import { shortName } from '../terms/names.js';

const KEYWORDS = `SELECT CONSTRUCT DESCRIBE ASK WHERE DISTINCT FROM NAMED GRAPH OPTIONAL UNION MINUS
  FILTER EXISTS BIND VALUES SERVICE GROUP ORDER HAVING LIMIT OFFSET DESC PREFIX BASE INSERT DELETE
  DATA COUNT SUM AVG MIN MAX SAMPLE GROUP_CONCAT STR LANG DATATYPE BOUND REGEX CONTAINS STRSTARTS
  CONCAT COALESCE LATERAL ADJUST MEDIAN PERCENTILE_CONT PERCENTILE_DISC STDEV STDEV_SAMP STDEV_POP
  VARIANCE VAR_SAMP VAR_POP`.split(/\s+/);

const WORD = /[?$]?[\p{L}\d_:-]*/u;

export function complete(context: CompletionContext, session: Session): CompletionResult | null {
  const { from, text } = context.matchBefore(WORD)!;
  const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from);
  const isInText = /[#"']|<\S*$/.test(before.replace(/<[^\s>]*>|"[^"]*"|'[^']*'/g, ' '));
  if (isInText || (!context.explicit && /^(a?|\d+)$/.test(text))) return null;

  if (/^[?$]/.test(text)) {
    const others = context.state.sliceDoc(0, from) + ' ' + context.state.sliceDoc(context.pos);
    const variables = [...new Set(others.match(/[?$][\p{L}\d_]+/gu))];
    return { from, options: variables.map((label) => ({ label })) };
  }
  const { names, vocabulary } = session;
  const prefixes = Object.entries(names.prefixes);
  if (/PREFIX\s+$/i.test(before))
    return { from, options: prefixes.map(([name, iri]) => ({ label: `${name}: <${iri}>` })) };

  const named = (iris: string[], detail: string, boost: number) =>
    iris.map((iri): Completion => {
      const label = names.prefixed(iri);
      return label
        ? { label, detail, boost, apply: declaring(label, names.prefixes) }
        : { label: shortName(iri), detail: iri, boost, apply: `<${iri}>` };
    });
  const wantsClass = /(\ba|rdf:type)\s+$/.test(before);
  return {
    from,
    options: [
      ...named(vocabulary.classes, 'class', wantsClass ? 2 : 0),
      ...named(vocabulary.properties, 'property', 1),
      ...prefixes.map(([name, detail]) => {
        const label = `${name}:`;
        return { label, detail, apply: declaring(label, names.prefixes) };
      }),
      ...KEYWORDS.map((label) => ({ label })),
    ],
  };
}

/** Inserts a prefixed name, and declares its prefix if the query has not. */
function declaring(name: string, prefixes: Record<string, string>): Completion['apply'] {
  const [prefix] = name.split(':');
  return (view, _, from, to) => {
    const declared = view.state.doc.toString().matchAll(/PREFIX\s*([^\s:]*):/gi);
    const isDeclared = [...declared].some(([, other]) => other === prefix);
    const declaration = isDeclared ? '' : `PREFIX ${prefix}: <${prefixes[prefix]}>\n`;
    view.dispatch({
      changes: [
        { from: 0, insert: declaration },
        { from, to, insert: name },
      ],
      selection: { anchor: declaration.length + from + name.length },
      userEvent: 'input.complete',
    });
  };
}
