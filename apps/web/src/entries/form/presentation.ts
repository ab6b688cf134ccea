import { accessOf, displayOf, isHidden, labelOf, lookOf, type Look } from '@redress/forms';
import type { Field, Message } from '@redress/model';
import { createContext, use } from 'react';
import type { FormWindow, WindowState } from '../windows/form-window.js';
import type { Permits } from './permits.js';

export interface FormSettings {
  readonly window: FormWindow;
  readonly viewId?: number;
  readonly permits: Permits;
  /** The entry whose attachments can be downloaded. */
  readonly entryId?: string;
  readonly help?: 'below' | 'tip';
  /** It shows no data, and fetches none. */
  readonly isPreview?: boolean;
}

const looks = new WeakMap<object, Look>();

/** How each field appears, from its display, the user's rights and what links have done to it. */
export class Presentation {
  constructor(
    readonly settings: FormSettings,
    readonly state: WindowState,
  ) {}

  get window(): FormWindow {
    return this.settings.window;
  }

  field(id: number): Field {
    return this.window.schema.field(id);
  }

  /** Whether the user may see it, and it is not hidden. */
  shows(id: number): boolean {
    const field = this.window.schema.find(id);
    if (!field || !this.settings.permits.sees(field)) return false;
    return !(this.state.adjustments.get(id)?.hidden ?? isHidden(field, this.settings.viewId));
  }

  labelOf(field: Field): string {
    return this.state.adjustments.get(field.id)?.label ?? labelOf(field, this.settings.viewId);
  }

  /** The same object each time, unless a link has changed the field. */
  lookOf(field: Field): Look | undefined {
    const display = displayOf(field, this.settings.viewId);
    if (display && !looks.has(display)) looks.set(display, lookOf(display));
    const [own, changed] = [display && looks.get(display), this.state.adjustments.get(field.id)?.look];
    return changed && Object.keys(changed).length > 0 ? { ...own, ...changed } : own;
  }

  isDisabled(field: Field): boolean {
    return this.#accessOf(field) === 'disabled';
  }

  isReadOnly(field: Field): boolean {
    return !this.settings.permits.writes(field) || this.#accessOf(field) !== 'readWrite';
  }

  errorsOf(id: number): Message[] {
    return this.state.errors.filter((error) => this.window.fieldOf(error)?.id === id);
  }

  /** Beside its field, a message need not name it. */
  errorOf(field: Field): string | undefined {
    const mention = this.window.schema.mention(field).slice(1);
    const texts = this.errorsOf(field.id).map(({ text }) =>
      text
        .replace(`The f${mention}`, 'This field')
        .replace(`F${mention}`, 'This field')
        .replace(`value for f${mention}`, 'value')
        .replace(`" for f${mention}`, '"')
        .replace(`f${mention}`, 'this field'),
    );
    if (this.state.conflicts.has(field.id)) texts.push('Someone else has changed this too. You choose when you save.');
    return texts.join(' ') || undefined;
  }

  #accessOf(field: Field) {
    return this.state.adjustments.get(field.id)?.access ?? accessOf(field, this.settings.viewId);
  }
}

export const PresentationContext = createContext<Presentation | undefined>(undefined);

export function usePresentation(): Presentation {
  const presentation = use(PresentationContext);
  if (!presentation) throw new Error('A part of a form is outside its form.');
  return presentation;
}
