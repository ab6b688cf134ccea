import { messageNumbers, nouns, quote, Refusal, type Message, type MessageName, type Origin } from '@redress/model';

/** A refusal that needs no more said about where it came from. */
export class WorkflowRefusal extends Refusal {}

const valueFree = (
  [
    ...['noMatch', 'multipleMatches', 'noSuchSchema', 'noSuchField', 'noSuchGuide', 'requiredMissing'],
    ...['requiredSetToNull', 'divisionByZero', 'submitterLocked', 'timedOut', 'busy', 'unsupported'],
    ...['peerNotUsable', 'peerUnreachable', 'peerRejectsCredentials', 'notOpenToPeer'],
    // What a failing process prints is its author's message to the user.
    ...['processFailed', 'processTimedOut'],
  ] as const satisfies MessageName[]
).map((name): number => messageNumbers[name]);

function withoutValues({ type, number, schema, field }: Message): Message {
  const place = schema && field ? ` for field ${quote(field)} of schema ${quote(schema)}` : '';
  const text = `Something that it worked out or asked for${place} was refused. An administrator who does the same is told why.`;
  return { type, number, text, ...(schema && { schema }), ...(field && { field }) };
}

/** Names the workflow in a fault of its making. The fault may quote values that the caller is not allowed to read. */
export function blamed(origin: Origin, thrown: unknown, revealsValues: boolean): unknown {
  if (!(thrown instanceof Refusal) || thrown instanceof WorkflowRefusal) return thrown;
  return new WorkflowRefusal(
    thrown.messages.map((message) => {
      const shown = revealsValues || valueFree.includes(message.number) ? message : withoutValues(message);
      return { ...shown, text: `The ${nouns[origin.kind]} ${quote(origin.name)} failed. ${shown.text}` };
    }),
  );
}
