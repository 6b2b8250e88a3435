import type { FunctionComponent } from 'preact';
import type { Json, Schema } from '../api/shapes.js';

export interface ControlProps<Value = Json> {
  name: string;
  /** The keys that lead from the step to it, joined by points. */
  path: string;
  schema: Schema;
  value: Value | undefined;
  onChange: (value: Json) => void;
}

export interface CompoundProps<Value = Json> extends ControlProps<Value> {
  /** Draws each of the controls inside. */
  Control: FunctionComponent<ControlProps>;
}
