import type { Expression, Qualification } from '../expressions.js';
import type { MessageType } from '../messages.js';
import type { DisplayProperty } from './display.js';
import type { FieldRef } from './field.js';

// In the texts of actions, `$8$` stands for field 8 and `$-1$` for keyword 1. `$Name$` and `$USER$` are turned into
// those when the workflow is saved.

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
  /** `error` refuses a second match; `nothing` leaves even a single match alone; `pick` is for active links. */
  readonly matches: 'error' | 'first' | 'all' | 'nothing' | 'pick';
  readonly assignments: readonly Assignment<Form>[];
}

/** Runs another schema's filters on service, which store nothing of their own entry. */
export interface ServiceAction<Form extends AsWritten = Resolved> {
  readonly kind: 'service';
  readonly schema: string;
  /** The field that holds the id of an entry whose values the service starts from. */
  readonly entryIdField?: Form['field'];
  /** Fields of the service's schema, from expressions on this one. */
  readonly inputs: readonly Assignment<Form>[];
  /** Fields of this schema, from expressions on the service's. */
  readonly outputs: readonly Assignment<Form>[];
}

/** `changed` means the fields that the operation changed. */
export type FieldChoice<Form extends AsWritten = Resolved> = 'all' | 'changed' | readonly Form['field'][];

/** `default` is the mechanism that each recipient has chosen. */
export type NotifyMechanism = 'notifier' | 'email' | 'default';

export interface NotifyAction<Form extends AsWritten = Resolved> {
  readonly kind: 'notify';
  /** Logins, groups or mail addresses, one on each line. */
  readonly recipients: string;
  readonly mechanism: NotifyMechanism;
  /** A field whose value, if it names a mechanism (0 none, 1 notifier, 2 email, 3 default), wins over `mechanism`. */
  readonly mechanismField?: Form['field'];
  /** From 0 to 10. */
  readonly priority: number;
  readonly subject: string;
  readonly text: string;
  /** Each recipient gets those of them that they may read. */
  readonly fields: FieldChoice<Form>;
}

/** The command is split into arguments before values go in. */
export interface RunProcessAction {
  readonly kind: 'runProcess';
  readonly command: string;
}

export interface LogAction {
  readonly kind: 'log';
  readonly file: string;
}

export interface WebhookAction<Form extends AsWritten = Resolved> {
  readonly kind: 'webhook';
  /** Values can go into the path and the query, where they are escaped. */
  readonly url: string;
  readonly headers: readonly { readonly name: string; readonly value: string }[];
  readonly fields: FieldChoice<Form>;
  /** Post the body that Remedy's REST clients expect, with the values in `entry_details`. For administrators. */
  readonly remedyBody?: boolean;
}

/** Values go into the statement as parameters, wherever they stand. */
export interface DirectSqlAction {
  readonly kind: 'directSql';
  readonly sql: string;
}

/** Goes on with the first filter or link whose order is at least this. */
export interface GotoAction<Form extends AsWritten = Resolved> {
  readonly kind: 'goto';
  readonly order: Form['expression'];
}

export type GuideAction =
  | { readonly kind: 'callGuide'; readonly guide: string }
  /** With `all`, also leaves the guides that called this one. */
  | { readonly kind: 'exitGuide'; readonly all: boolean }
  | { readonly kind: 'gotoLabel'; readonly label: string };

/** What only an active link can do. */
export type WindowAction<Form extends AsWritten = Resolved> =
  | {
      readonly kind: 'changeField';
      readonly field: Form['field'];
      readonly focus: boolean;
      readonly access?: 'readOnly' | 'readWrite' | 'disabled';
      readonly hidden?: boolean;
      readonly label?: string;
      readonly menu?: string;
      /** All other display properties that it sets. */
      readonly properties: readonly DisplayProperty[];
    }
  | {
      readonly kind: 'macro';
      readonly name: string;
      readonly text: string;
      readonly parameters: readonly { readonly name: string; readonly value: string }[];
    }
  | {
      readonly kind: 'openWindow';
      readonly schema: string;
      readonly view?: string;
      readonly mode: 'dialog' | 'search' | 'submit' | 'modify' | 'display' | 'report';
      readonly qualification?: Form['qualification'];
      /** As in a service call. Outputs are set when a dialog is committed. */
      readonly inputs: readonly Assignment<Form>[];
      readonly outputs: readonly Assignment<Form>[];
    }
  | { readonly kind: 'closeWindow'; readonly all: boolean }
  | { readonly kind: 'commit' };

/** An imported action that cannot run here. Reaching it is an error that names it. */
export interface UnsupportedAction {
  readonly kind: 'unsupported';
  /** What the action is, such as `DDE`. */
  readonly description: string;
  /** Its lines in the definition file. */
  readonly source: string;
}

export type Action<Form extends AsWritten = Resolved> =
  | MessageAction
  | SetFieldsAction<Form>
  | PushFieldsAction<Form>
  | ServiceAction<Form>
  | NotifyAction<Form>
  | RunProcessAction
  | LogAction
  | WebhookAction<Form>
  | DirectSqlAction
  | GotoAction<Form>
  | GuideAction
  | WindowAction<Form>
  | UnsupportedAction;
