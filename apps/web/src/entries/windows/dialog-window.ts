import { convertForField } from '@redress/language';
import { collecting, refuseOnError, type Message, type Values } from '@redress/model';
import { locale } from '../../server/locale.js';
import { FormWindow, type WindowOptions } from './form-window.js';

/** A form that stores nothing, and hands its values to the window that opened it. */
export class DialogWindow extends FormWindow {
  readonly mode = 'dialog';
  /** The values as of the last commit. */
  committed: Values | undefined;

  constructor(options: WindowOptions, inputs: Values) {
    super(options);
    this.update({ base: this.defaults() });
    this.put(inputs, () => false);
  }

  protected perform(): Promise<boolean> {
    const { schema } = this;
    // Text that does not read as its field's type is refused here, since no server will.
    const faults: Message[] = [];
    for (const [id, value] of this.state.get().edits) {
      collecting(faults, () => convertForField(value, schema, schema.field(id), locale()));
    }
    refuseOnError(faults);
    this.committed = new Map(schema.fields.map(({ id }) => [id, this.getValue(id)]));
    return Promise.resolve(true);
  }
}
