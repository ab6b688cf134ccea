import type { Expression, Qualification } from '../expressions.js';
import type { MessageType } from '../messages.js';
import type { Described } from './described.js';
import type { FieldRef } from './field.js';

export const operations = ['get', 'set', 'create', 'delete', 'merge'] as const;
export type Operation = (typeof operations)[number];

/** Stored workflow holds trees and ids. */
export interface Resolved {
  readonly qualification: Qualification;
  readonly expression: Expression;
  readonly field: number;
}

/** What an administrator sends may also hold text and names. */
export interface AsWritten {
  readonly qualification: Qualification | string;
  readonly expression: Expression | string;
  readonly field: FieldRef;
}

export interface Assignment<Form extends AsWritten = Resolved> {
  readonly field: Form['field'];
  readonly value: Form['expression'];
}

export interface MessageAction {
  readonly kind: 'message';
  /** An error stops the operation. */
  readonly type: MessageType;
  readonly number: number;
  /** `$8$` stands for field 8 and `$-1$` for keyword 1. `$Name$` and `$USER$` are turned into those when saved. */
  readonly text: string;
}

export interface SetFieldsAction<Form extends AsWritten = Resolved> {
  readonly kind: 'setFields';
  readonly assignments: readonly Assignment<Form>[];
}

export interface PushFieldsAction<Form extends AsWritten = Resolved> {
  readonly kind: 'pushFields';
  readonly schema: string;
  /** Unset matches no entry. */
  readonly qualification?: Form['qualification'];
  readonly noMatch: 'error' | 'nothing' | 'create';
  /** `error` refuses a second match; `nothing` leaves even a single match alone. */
  readonly matches: 'error' | 'first' | 'all' | 'nothing';
  readonly assignments: readonly Assignment<Form>[];
}

/** An imported action that cannot run here. Reaching it is an error, or a warning if it cannot affect the entry. */
export interface UnsupportedAction {
  readonly kind: 'unsupported';
  /** What the action is, such as `notify`. */
  readonly description: string;
  readonly afterCommit: boolean;
  /** Its lines in the definition file. */
  readonly source: string;
}

export type Action<Form extends AsWritten = Resolved> =
  MessageAction | SetFieldsAction<Form> | PushFieldsAction<Form> | UnsupportedAction;

export interface Filter extends Described {
  /** Names in the filter's text are those of the first schema. */
  readonly schemas: readonly string[];
  readonly operations: readonly Operation[];
  readonly order: number;
  readonly enabled: boolean;
  readonly qualification?: Qualification;
  readonly actions: readonly Action[];
  readonly elseActions: readonly Action[];
}
