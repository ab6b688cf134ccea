import { warning, type Message } from '@redress/model';

/** For a flag that old scripts pass, and that is accepted for their sake. */
export const noEffect = (flag: string, reason: string): Message =>
  warning('noEffect', `${flag} has no effect: ${reason}.`);
