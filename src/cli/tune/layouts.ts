/** The layouts to try, as the command line narrows them. */
import { Option } from 'commander';
import { isPossible, LAYOUT_CHOICES, layoutOf, type Layout } from '../../spark/warehouse/layout.js';
import { valueOf } from '../configuration/configure.js';
import { choice as oneOf } from '../configuration/kinds.js';

/** The values to try of each choice. By default, all. */
export type Choices = { [Choice in keyof Layout as `${Choice}s`]?: readonly Layout[Choice][] };

/** Takes a list, and may be repeated. */
export function choicesFlag(choice: keyof Layout): Option {
  const all = LAYOUT_CHOICES[choice];
  const option = new Option(`--${choice} <LIST>`, `try only these of ${all.join(', ')}`);
  // Under its own name it would be taken for the setting, which has one value.
  option.attributeName = () => `${choice}s`;
  return option.argParser((text, earlier: unknown[] = []) => [
    ...earlier,
    ...text.split(',').map((word) => valueOf(oneOf('KIND', all), word, `--${choice}`)),
  ]);
}

export function layoutsOf(choices: Choices): Layout[] {
  const valuesOf = <Value>(all: readonly Value[], chosen = all) =>
    all.filter((value) => chosen.includes(value));
  const all = valuesOf(LAYOUT_CHOICES.schema, choices.schemas).flatMap((schema) =>
    valuesOf(LAYOUT_CHOICES.partition, choices.partitions).flatMap((partition) =>
      valuesOf(LAYOUT_CHOICES.storage, choices.storages).map((storage) => ({
        schema,
        partition,
        storage,
      })),
    ),
  );
  // If none is possible, `layoutOf` says why.
  return all.some(isPossible) ? all.filter(isPossible) : [layoutOf(all[0])];
}

export const flagsOf = ({ schema, partition, storage }: Layout): string =>
  `--schema ${schema} --partition ${partition} --storage ${storage}`;
