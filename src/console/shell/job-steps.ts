/** The job of each dataset, which is the parameter `steps` of its operators' view. */
import { useMemo } from 'preact/hooks';
import { Written, type Step } from '../api/shapes.js';
import { goTo, placeState, setPlaceState, usePlaceState } from '../place.js';

/** Half-typed YAML is kept as its text, and a blank in a list as null. */
const WRITTEN = '$written';

function textOf(steps: Step[]): string | undefined {
  if (steps.length === 0) return undefined;
  return JSON.stringify(steps, (_, value: unknown) =>
    value instanceof Written ? { [WRITTEN]: value.text } : value,
  );
}

function stepsOf(text = '[]'): Step[] {
  try {
    const steps: unknown = JSON.parse(text, (_, value: { [WRITTEN]?: unknown } | null) =>
      typeof value?.[WRITTEN] === 'string' ? new Written(value[WRITTEN]) : (value ?? undefined),
    );
    const isStep = (step?: Partial<Step>) => typeof step?.operator === 'string';
    return Array.isArray(steps) ? (steps as Step[]).filter(isStep) : [];
  } catch {
    return [];
  }
}

/** For the operators' view. Adding or removing a step is a step for Back, and typing is not. */
export function useSteps(): [Step[], (steps: Step[]) => void] {
  const [text, setText] = usePlaceState('steps');
  const steps = useMemo(() => stepsOf(text), [text]);
  return [steps, (next) => setText(textOf(next), { replace: next.length === steps.length })];
}

/** For other views: changes a dataset's job, and shows it. */
export function editJob(dataset: string, edit: (steps: Step[]) => Step[]): void {
  const place = { view: 'operators', dataset } as const;
  setPlaceState(place, { steps: textOf(edit(stepsOf(placeState(place).steps))) });
  goTo(place);
}
