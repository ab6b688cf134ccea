import type { Action, ActiveLink, LinkEvent, Outcome, RunLinkCommand } from '@redress/model';
import type { Jump } from '../step.js';
import type { FieldAdjustment } from './ports.js';
import type { Surroundings, WindowEnvironment } from './window-environment.js';

/** The links stop with nothing more to say: the user has declined, or has been told already. */
export class Halt extends Error {}

/** One action of a link, with what it works with. */
export interface LinkStep extends Surroundings {
  readonly link: ActiveLink;
  readonly action: Action;
  readonly position: Pick<RunLinkCommand, 'elseBranch' | 'action'>;
  readonly environment: WindowEnvironment;
  /** Waits for work in the window. The events that it fires meanwhile run at once, as caused by this link. */
  causing<T>(work: () => T | Promise<T>): Promise<T>;
  changeField(adjustment: FieldAdjustment): Promise<void>;
  commit(): Promise<void>;
  fire(event: LinkEvent, field: number | undefined): Promise<void>;
  callGuide(name: string): Promise<Jump | undefined>;
}

/** Waits for a call, and shows its notes and warnings. */
export async function answered<Answer extends Outcome>({ window }: LinkStep, call: Promise<Answer>): Promise<Answer> {
  const answer = await call;
  if (answer.messages.length > 0) await window.showMessages(answer.messages);
  return answer;
}
