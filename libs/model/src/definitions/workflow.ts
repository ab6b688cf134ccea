import type { Qualification } from '../expressions.js';
import type { Action } from './actions.js';
import type { Described } from './described.js';
import type { Display } from './display.js';
import type { Weekday } from './calendar.js';

/** What filters, escalations and active links have in common. */
export interface Workflow extends Described {
  /** Names in the workflow's text are those of the first schema. */
  readonly schemas: readonly string[];
  readonly enabled: boolean;
  readonly qualification?: Qualification;
  readonly actions: readonly Action[];
  readonly elseActions: readonly Action[];
}

export type WorkflowKind = 'filter' | 'escalation' | 'activeLink';

/** The workflow that did something. */
export interface Origin {
  readonly kind: WorkflowKind;
  readonly name: string;
}

export const operations = ['get', 'set', 'create', 'delete', 'merge', 'service'] as const;
export type Operation = (typeof operations)[number];

export interface Filter extends Workflow {
  /** A filter with none runs only in a guide, or as an error handler. */
  readonly operations: readonly Operation[];
  readonly order: number;
  /** The filter that runs if an action of this one fails. If its qualification holds, the error is dealt with. */
  readonly errorHandler?: string;
}

export type Schedule =
  | { readonly kind: 'interval'; readonly seconds: number }
  /** On the days that are in either list, or every day if both are empty; in the server's zone. */
  | {
      readonly kind: 'calendar';
      readonly monthDays: readonly number[];
      readonly weekdays: readonly Weekday[];
      readonly hours: readonly number[];
      readonly minute: number;
    };

/** Its qualification is a search. The actions run on each match; the else actions once, if nothing matches. */
export interface Escalation extends Workflow {
  readonly schedule: Schedule;
}

/** In the order of their bits in Remedy's mask. */
export const linkEvents = [
  ...['button', 'return', 'submit', 'modify', 'display', 'modifyAll', 'menuOpen', 'menuChoice', 'loseFocus'],
  ...['setDefault', 'query', 'afterModify', 'afterSubmit', 'gainFocus', 'windowOpen', 'windowClose', 'undisplay'],
  ...['copyToNew', 'loaded', 'interval', 'event'],
] as const;
export type LinkEvent = (typeof linkEvents)[number];

/** Workflow that runs in a client's window. */
export interface ActiveLink extends Workflow {
  readonly order: number;
  /** Who gets the link. Empty means administrators only. */
  readonly groups: readonly number[];
  readonly executeOn: readonly LinkEvent[];
  /** The field whose return key, menu or focus sets the link off. */
  readonly focusField?: number;
  /** The button that sets it off. Without one, `displays` describes a button of the link's own. */
  readonly buttonField?: number;
  readonly displays: readonly Display[];
}

/** A member by its name, or a label to go to. */
export interface GuideStep {
  readonly kind: 'member' | 'label';
  readonly name: string;
}

/** Filters or active links that run in a row when an action calls for them. */
export interface Guide extends Described {
  readonly type: 'filter' | 'activeLink';
  readonly schemas: readonly string[];
  /** Who gets a guide of active links. */
  readonly groups: readonly number[];
  readonly steps: readonly GuideStep[];
}
