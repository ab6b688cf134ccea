import type { Look } from '@redress/forms';
import type { Field, InputValues, Schema, Value } from '@redress/model';
import type { ReactNode } from 'react';

export interface FieldInputProps {
  readonly schema: Schema;
  readonly field: Field;
  readonly value: Value | undefined;
  /** Empty is null. Text that does not read as the field's type comes as it is, for the server to say what is wrong. */
  readonly onChange: (value: Value) => void;
  /** Unset means the field's own. Null shows none. */
  readonly label?: string | null;
  readonly error?: ReactNode;
  readonly required?: boolean;
  readonly readOnly?: boolean;
  readonly look?: Look;
  readonly placeholder?: string;
  /** Where the field's help text goes. Unset leaves it out. */
  readonly help?: 'below' | 'tip';
  /** In place of the field's own menu. */
  readonly menu?: string;
  /** The menu opens once this has given the values to expand it with. Undefined keeps it closed. */
  readonly onMenuOpen?: () => Promise<InputValues | undefined>;
  /** The user has picked from a menu or a selection. It follows `onChange`. */
  readonly onChoice?: () => void;
  /** Where an attachment can be downloaded. */
  readonly downloadUrl?: string;
  /** An upload has begun. It never rejects, and tells whether the file arrived. */
  readonly onUpload?: (done: Promise<boolean>) => void;
}

/** What each kind of input gives to its Mantine component. */
export interface Framing {
  readonly id: string;
  readonly 'aria-labelledby': string;
  readonly 'aria-required': boolean | undefined;
  readonly error: ReactNode;
  readonly description: ReactNode;
  readonly descriptionProps: { readonly className?: string };
  readonly inputWrapperOrder: ('input' | 'error' | 'description')[];
}

export interface KindProps extends FieldInputProps {
  readonly label: string;
  readonly framing: Framing;
}
