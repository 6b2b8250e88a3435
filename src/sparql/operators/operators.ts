/** The operator for each type of step. */
import type { Step, StepOf } from '../planner/plan.js';
import { distinct } from './modifiers/distinct.js';
import { exists } from './joins/exists.js';
import { extend } from './extend.js';
import { extremes } from './joins/extremes.js';
import { filter } from './filter.js';
import { gather } from './gather.js';
import { graphs } from './graphs.js';
import { group } from './modifiers/group.js';
import { hashJoin } from './joins/hash-join.js';
import { lookup } from './lookup.js';
import { match } from './match.js';
import { materialize } from './materialize.js';
import { minus } from './joins/minus.js';
import type { Live, Operator, Runtime } from './operator.js';
import { optional } from './joins/optional.js';
import { order } from './modifiers/order.js';
import { partition } from './modifiers/partition.js';
import { path } from './path.js';
import { service } from './service.js';
import { slice } from './modifiers/slice.js';
import { topValues } from './modifiers/top-values.js';
import { union } from './union.js';
import { valueKey } from './joins/value-key.js';
import { values } from './values.js';

type Compile<Of> = (step: Of, live: Live, runtime: Runtime) => Operator;

const OPERATORS: { [Type in Step['type']]: Compile<StepOf<Type>> } = {
  distinct,
  exists,
  extend,
  extremes,
  filter,
  gather,
  graphs,
  group,
  'hash-join': hashJoin,
  lookup,
  match,
  materialize,
  minus,
  optional,
  order,
  partition,
  path,
  service,
  slice,
  'top-values': topValues,
  union,
  'value-key': valueKey,
  values,
};

export function operatorOf(step: Step, live: Live, runtime: Runtime): Operator {
  return (OPERATORS[step.type] as Compile<Step>)(step, live, runtime);
}
