/** What the console reads of the schemas in openapi.yaml. */

export interface ClientRights {
  client: string;
  rights: string[];
  readOnly: boolean;
}

export interface Problem {
  status: number;
  detail: string;
  code?: string;
  line?: number;
  column?: number;
  ambiguity?: Ambiguity;
}

export interface Ambiguity {
  file: string;
  table?: string;
  column: string;
  example: string;
  setting: 'format' | 'decimal';
  answers: { value: string; means: string }[];
}

export interface Change {
  added: number;
  removed: number;
}

export interface Warning {
  code: string;
  message: string;
  count: number;
  example: string;
}

export interface Dataset {
  name: string;
  quads: number;
  defaultGraphTriples: number;
  namedGraphs: number;
  predicates: number;
  prefixes: Record<string, string>;
  live?: { source?: string; stale: boolean };
}

export interface Explanation {
  patterns: number;
  variables: number;
  sharedVariables: number;
  steps: ExplainedStep[];
  sql?: string;
  triples?: number;
  rows?: number;
  milliseconds?: number;
}

export interface ExplainedStep {
  operator: string;
  detail?: string;
  dof?: number;
  overruled?: boolean;
  estimatedRows?: number;
  rows?: number;
  milliseconds?: number;
  errors?: { rows: number; example: Record<string, string | null> };
  plans?: ExplainedStep[][];
}

export interface Cube {
  /** Only a defined cube has these two. */
  facts?: string | object;
  measures?: { name: string }[];
  dimensions: Dimension[];
  cellCount: number;
  cells: Cell[];
}

export interface Dimension {
  iri: string;
  name?: string;
  levels: { iri: string; name?: string; memberCount: number; rollsUpTo: string[] }[];
  memberCount: number;
  members: Member[];
}

export interface Member {
  iri: string;
  key?: string;
  label?: string;
  levels: string[];
  rollsUpTo: string[];
}

export interface Cell {
  iri: string;
  coordinates: Record<string, string>;
  module: string;
  quads: number;
  inferredModule: string;
  inferredQuads: number;
}

/** A value as the user is typing it, in YAML. */
export class Written {
  constructor(readonly text: string) {}
}

export type Json = Written | string | number | boolean | undefined | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
export type Step = JsonObject & { operator: string };

export interface Job {
  id: string;
  status: 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';
  progress: number;
  steps: (Change & { operator: string; milliseconds: number; warnings: Warning[] })[];
  error?: Problem;
}

/** As much of JSON Schema as the operators' parameters use. */
export interface Schema {
  type?: string;
  description?: string;
  default?: Json;
  examples?: JsonObject[];
  const?: string;
  enum?: string[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  required?: string[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}
