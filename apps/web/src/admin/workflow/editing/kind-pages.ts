import type { EditableKind, NamedKinds } from '@redress/model';
import type { ComponentType } from 'react';
import type { DefinitionColumn } from '../../definition-list.js';
import type { Drafts } from '../drafts.js';

export interface FormProps<Draft> {
  readonly draft: Draft;
  /** Gets only the parts that changed. */
  readonly change: (changes: Partial<Draft>) => void;
}

export interface ToolProps<Kind extends EditableKind> {
  readonly stored: NamedKinds[Kind];
  /** The editor holds changes that the stored definition lacks. */
  readonly dirty: boolean;
  readonly save: () => void;
}

export interface AsideProps<Kind extends EditableKind> {
  readonly draft: Drafts[Kind];
  /** Unset for a new definition. */
  readonly stored: NamedKinds[Kind] | undefined;
}

/** All that is particular to the editor of one kind of definition. */
export interface EditorPages<Kind extends EditableKind> {
  readonly kind: Kind;
  /** The changes that enable or disable one. */
  readonly enabling?: (enabled: boolean) => Partial<Drafts[Kind]>;
  readonly Form: ComponentType<FormProps<Drafts[Kind]>>;
  /** What stands beside the form. */
  readonly Aside?: ComponentType<AsideProps<Kind>>;
  /** What stands above the tabs of the editor. */
  readonly Notice?: ComponentType<ToolProps<Kind>>;
  /** Buttons at the top of the editor. */
  readonly Tools?: ComponentType<ToolProps<Kind>>;
  /** One more tab of the editor. Its label in lower case names it in the address. */
  readonly tab?: { readonly label: string; readonly Panel: ComponentType<ToolProps<Kind>> };
}

/** And to its list. */
export interface KindPages<Kind extends EditableKind> extends EditorPages<Kind> {
  /** One sentence on what they are for. */
  readonly purpose: string;
  readonly columns: readonly DefinitionColumn<NamedKinds[Kind]>[];
  /** The title of the column that sorts the list at first. */
  readonly sortedBy?: string;
}

/** Subadministrators can have these for their schemas. The other kinds are the administrators' alone. */
export const belongsToSchemas = (kind: EditableKind): boolean =>
  ['filter', 'activeLink', 'escalation', 'guide'].includes(kind);
