import type { Action, AsWritten } from '../definitions/actions.js';
import type { AdminExtension } from '../definitions/admin-extension.js';
import type { Calendar } from '../definitions/calendar.js';
import type { FieldRef } from '../definitions/field.js';
import type { Menu, MenuSource } from '../definitions/menu.js';
import type { ActiveLink, Escalation, Filter, Guide } from '../definitions/workflow.js';
import type { Qualification } from '../expressions.js';
import type { Call } from './call.js';
import type { Draft, ListDefinitions } from './definition-calls.js';

export interface WorkflowDraft extends Draft {
  readonly schemas?: readonly string[];
  readonly enabled?: boolean;
  readonly qualification?: Qualification | string | null;
  readonly actions?: readonly Action<AsWritten>[];
  readonly elseActions?: readonly Action<AsWritten>[];
}

export interface FilterDraft extends WorkflowDraft, Partial<Pick<Filter, 'operations' | 'order'>> {
  readonly errorHandler?: string | null;
}

export interface EscalationDraft extends WorkflowDraft, Partial<Pick<Escalation, 'schedule'>> {}

export interface ActiveLinkDraft
  extends WorkflowDraft, Partial<Pick<ActiveLink, 'order' | 'groups' | 'executeOn' | 'displays'>> {
  readonly focusField?: FieldRef | null;
  readonly buttonField?: FieldRef | null;
}

export interface GuideDraft extends Draft, Partial<Pick<Guide, 'type' | 'schemas' | 'groups' | 'steps'>> {}

export interface MenuDraft extends Draft, Partial<Pick<Menu, 'refresh'>> {
  readonly source?: MenuSource<AsWritten>;
}

export interface AdminExtensionDraft extends Draft, Partial<Pick<AdminExtension, 'groups' | 'command'>> {}

export interface CalendarDraft extends Draft, Partial<Pick<Calendar, 'zone' | 'hours' | 'breaks' | 'holidays'>> {}

/** The five calls of a kind of definition, such as `createMenu({ menu })` and `listMenus()`, which gives `{ menus }`. */
export type DefinitionCalls<Name extends string, Body, Changes, Listing = object, Extra = object> = Record<
  `create${Capitalize<Name>}`,
  Call<Record<Name, Changes>, Record<Name, Body>>
> &
  Record<`get${Capitalize<Name>}`, Call<{ name: string }, Record<Name, Body> & Extra>> &
  Record<`set${Capitalize<Name>}`, Call<{ name: string; changes: Changes }, Record<Name, Body>>> &
  Record<`delete${Capitalize<Name>}`, Call<{ name: string }>> &
  Record<
    `list${Capitalize<Name>}s`,
    Call<ListDefinitions & Listing, Record<`${Name}s`, readonly Body[]> & { nextPageToken?: string }>
  >;

/** Only those that run on this schema. */
interface OnSchema {
  readonly schema?: string;
}

/** The qualification, printed. */
interface Printed {
  readonly qualificationText: string;
}

export type FilterCalls = DefinitionCalls<'filter', Filter, FilterDraft, OnSchema, Printed>;
export type EscalationCalls = DefinitionCalls<'escalation', Escalation, EscalationDraft, OnSchema, Printed>;
export type ActiveLinkCalls = DefinitionCalls<'activeLink', ActiveLink, ActiveLinkDraft, OnSchema, Printed>;
export type GuideCalls = DefinitionCalls<'guide', Guide, GuideDraft, OnSchema>;
export type MenuCalls = DefinitionCalls<'menu', Menu, MenuDraft>;
export type CalendarCalls = DefinitionCalls<'calendar', Calendar, CalendarDraft>;

export type AdminExtensionCalls = DefinitionCalls<'adminExtension', AdminExtension, AdminExtensionDraft> & {
  /** Runs the command, and returns what it printed. */
  executeAdminExtension: Call<{ name: string }, { output: string }>;
};
