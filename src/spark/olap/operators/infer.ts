import { sparkCube } from '../description.js';
import { Closure } from '../inference/closure.js';
import { contextTables } from '../inference/contexts.js';
import { uncoveredAxioms } from '../inference/uncovered-axioms.js';
import type { ParametersOf, Phase } from '../operator.js';
import { termSet } from '../tables.js';
import { DEFAULT_RULES, type DefaultRule } from '../../../reasoning/rules/names.js';
import { QuadcubeError } from '../../../runtime/errors.js';

type InferPhase = Phase<ParametersOf<'infer'>>;

function offeredRules({ rules, construct = [] }: ParametersOf<'infer'>): DefaultRule[] {
  const other = rules.find((name) => !DEFAULT_RULES.includes(name as DefaultRule));
  if (other === undefined && construct.length === 0) return rules as DefaultRule[];
  const what = other === undefined ? 'A CONSTRUCT rule' : `The rule ${other}`;
  const advice = 'Run infer without Spark, and load its export.';
  throw new QuadcubeError('unsupported', `${what} is not offered on Spark. ${advice}`);
}

export const closeGlobalKnowledge: InferPhase = async (step, snapshot, workspace, { warn }) => {
  const rules = offeredRules(step);
  for (const warning of await uncoveredAxioms(snapshot, rules, workspace)) warn(warning);
  const closure = new Closure(await contextTables(undefined, workspace), snapshot, workspace);
  return { added: await closure.infer(rules) };
};

export const closeCells: InferPhase = async (step, snapshot, workspace) => {
  const rules = offeredRules(step);
  const cube = await sparkCube(snapshot, workspace);
  if (cube.cells.length === 0) return {};
  const closure = new Closure(await contextTables(cube, workspace), snapshot, workspace);
  const stale = Array.from(cube.cells, (_, cell) => cube.inferred.term(cell));
  return {
    removedIf: `g IN ${await termSet(stale, workspace)}`,
    added: await closure.infer(rules),
  };
};
