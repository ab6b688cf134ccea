import type {
  ActiveLinkCalls,
  CalendarCalls,
  DirectoryCalls,
  EntryCalls,
  FieldCalls,
  GuideCalls,
  LinkCommandCalls,
  Message,
  Qualification,
  SchemaCalls,
  SearchCalls,
  SessionCalls,
  SettingsCalls,
  Value,
  Values,
  WindowAction,
} from '@redress/model';

type Eventually<T> = T | Promise<T>;
type ActionOf<Kind> = Extract<WindowAction, { kind: Kind }>;

/** What a window is for. It gives `$OPERATION$`. */
export type WindowMode = 'search' | 'submit' | 'modify' | 'modifyAll' | 'display' | 'dialog';

/** What is left out stays as it is. */
export interface FieldAdjustment extends Partial<Omit<ActionOf<'changeField'>, 'kind' | 'field'>> {
  readonly field: number;
  /** For a table: list its entries afresh, or show none. */
  readonly table?: 'refresh' | 'clear';
}

export interface PickList {
  /** The schema whose entries these are. Unset for the rows of an SQL query, and for a peer's entries. */
  readonly schema?: string;
  /** One line of text for each match. */
  readonly choices: readonly string[];
  /** There are more matches than these. */
  readonly more: boolean;
}

export interface WindowRequest extends Pick<ActionOf<'openWindow'>, 'schema' | 'view' | 'mode'> {
  /** The entries to modify, display or report on, as `listEntries` takes it. Unset means all. */
  readonly qualification?: Qualification;
  /** To put into the new window, over its defaults, before its links run. */
  readonly values: Values;
}

/** The parameters have their values filled in. */
export type MacroRequest = Omit<ActionOf<'macro'>, 'kind'>;

/**
 * What active links need from a form. A method that throws a `Refusal` stops the links, and its messages are shown.
 * `changeField`, `open`, `close`, `commit` and `runMacro` can fire this window's events and wait for them.
 */
export interface LinkWindow {
  /** Read each time, so it can change. */
  readonly mode: WindowMode;
  /** The name of the view, for `$VUI$`. */
  readonly view?: string;

  /** What the field shows now, in its own type, with all that `setValues` has set. A diary gives its unsaved note. */
  getValue(fieldId: number): Value;
  /** As if the user had typed them, but into any field and without events. Text for a diary is its unsaved note. */
  setValues(values: Values): void;
  /** Whether the window has changes that are not saved. */
  isChanged(): boolean;
  setChanged(changed: boolean): void;
  changeField(adjustment: FieldAdjustment): Eventually<void>;

  /** The links wait for a promise, if one is returned. */
  showMessages(messages: readonly Message[]): Eventually<void>;
  /** Returns the position of the choice. Undefined means that the user declined, which stops the links. */
  pick(list: PickList): Eventually<number | undefined>;

  /** A dialog returns once it is closed, with its values as of its last commit, if any. Others return once open. */
  open(request: WindowRequest): Eventually<Values | undefined>;
  /** With `all`, also the user's other windows. */
  close(options: { readonly all: boolean }): Eventually<void>;
  /**
   * Does what the window's main button does, events included: search, submit or modify. A dialog keeps its values for
   * its opener, and stays open. False means that it failed and the user has been told, and stops the links.
   */
  commit(): Eventually<boolean>;
  /** The URL is well formed, and its scheme is http, https or mailto. */
  openUrl(url: string, target: 'new' | 'current'): Eventually<void>;
  runMacro(macro: MacroRequest): Eventually<void>;
}

type Needed = Pick<EntryCalls, 'createEntry' | 'setEntry' | 'callService'> &
  Pick<SearchCalls, 'listEntries'> &
  Pick<SchemaCalls, 'getSchema'> &
  Pick<FieldCalls, 'listFields'> &
  Pick<ActiveLinkCalls, 'listActiveLinks'> &
  Pick<GuideCalls, 'listGuides'> &
  Pick<CalendarCalls, 'listCalendars'> &
  Pick<SettingsCalls, 'getSettings'> &
  Pick<SessionCalls, 'verifyUser'> &
  Pick<DirectoryCalls, 'listGroups'> &
  LinkCommandCalls;

/** The calls that active links make, all as the user. The SDK's `client.calls` is one. */
export type LinkServer = {
  readonly [Name in keyof Needed]: (request: Parameters<Needed[Name]>[1]) => ReturnType<Needed[Name]>;
};
