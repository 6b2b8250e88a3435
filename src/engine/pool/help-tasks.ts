/** Chooses the workers that help with a long query. */
import { DISMISSED } from '../../sparql/parallel/team.js';
import type { Lane } from './lane.js';
import type { CallForHelp } from './line.js';
import type { TaskInput } from './messages.js';
import type { RunOptions, Ticket } from './ticket.js';

/** A task for each worker that is idle or about to be. Each ends as soon as other tasks wait. */
export function helpTasks(
  call: CallForHelp,
  lanes: Lane[],
  running: Ticket[],
): { input: TaskInput<'help'>; options: RunOptions }[] {
  const requestOf = ({ input }: Ticket) => input as TaskInput<'query'>;
  const leader = running
    .map(({ pin }) => pin?.opener)
    .find((ticket) => ticket?.task === 'query' && requestOf(ticket).session === call.session);
  if (!leader) return [];
  const onCrowding = () => Atomics.store(call.helpRequest.counter, DISMISSED, 1);
  const ending = running.filter(
    (ticket) =>
      ticket.task === 'writeBlock' ||
      (ticket.task === 'help' && requestOf(ticket).session === call.session),
  );
  return lanes
    .filter((lane) => (lane.busy ? ending.some((one) => one.runningOn === lane) : lane.isAlive))
    .map((lane) => ({
      input: { ...requestOf(leader), ...call },
      options: { snapshot: leader.snapshot, limited: true, onCrowding, pin: { lane } },
    }));
}
