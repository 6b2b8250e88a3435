import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { StreamLanguage, bracketMatching, indentOnInput } from '@codemirror/language';
import { sparql } from '@codemirror/legacy-modes/mode/sparql';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Problem } from '../api/shapes.js';
import { useSession } from '../session.js';
import { complete } from './completion.js';
import { editorTheme } from './editor-theme.js';
import { errorMark } from './error-mark.js';

/** On a change that came from outside, and so is no edit of the user's. */
const given = Annotation.define<true>();

interface EditorProps {
  text: string;
  problem?: Problem;
  onChange: (text: string) => void;
  onRun: (text: string) => void;
}

export function Editor(props: EditorProps) {
  const host = useRef<HTMLDivElement | null>(null);
  const view = useRef<EditorView | null>(null);
  const current = { ...props, session: useSession() };
  const latest = useRef(current);
  latest.current = current;

  useLayoutEffect(() => {
    const run = (view: EditorView) => {
      closeCompletion(view);
      latest.current.onRun(view.state.doc.toString());
      return true;
    };
    // In a shadow root CodeMirror adopts its style sheets, which the security policy allows.
    const root = host.current!.attachShadow({ mode: 'open' });
    view.current = new EditorView({
      root,
      parent: root,
      extensions: [
        StreamLanguage.define(sparql),
        editorTheme,
        lineNumbers(),
        EditorView.lineWrapping,
        history(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        autocompletion({
          icons: false,
          // Enter begins a line, unless the arrow keys have chosen a suggestion.
          selectOnOpen: false,
          interactionDelay: 0,
          override: [(context) => complete(context, latest.current.session)],
        }),
        keymap.of([
          { key: 'Mod-Enter', run },
          { key: 'Tab', run: acceptFirst },
        ]),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': 'SPARQL', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          if (docChanged && !transactions.some((each) => each.annotation(given)))
            latest.current.onChange(state.doc.toString());
        }),
      ],
    });
    return () => view.current!.destroy();
  }, []);

  useLayoutEffect(() => {
    const { doc } = view.current!.state;
    if (doc.toString() !== props.text)
      view.current!.dispatch({
        changes: { from: 0, to: doc.length, insert: props.text },
        annotations: given.of(true),
      });
  }, [props.text]);

  useLayoutEffect(() => {
    const { state } = view.current!;
    const marks = props.problem?.line ? [errorMark(props.problem, state.doc)] : [];
    const effects = marks.map(({ from }) => EditorView.scrollIntoView(from));
    view.current!.dispatch(setDiagnostics(state, marks), { effects });
  }, [props.problem]);

  return <div class="editor" ref={host} />;
}

/** With no suggestions in sight, Tab leaves the editor. */
function acceptFirst(view: EditorView): boolean {
  if (completionStatus(view.state) !== 'active') return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}
