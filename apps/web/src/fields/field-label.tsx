import { Tooltip } from '@mantine/core';
import { IconHelpCircle } from '@tabler/icons-react';
import classes from './fields.module.css';

interface FieldLabelProps {
  readonly id: string;
  readonly htmlFor?: string;
  readonly required?: boolean;
  readonly unseen?: boolean;
  /** For the pointer. A screen reader has it as the input's description. */
  readonly tip?: string;
  readonly children: string;
}

export const FieldLabel = ({ id, htmlFor, required, unseen, tip, children }: FieldLabelProps) => (
  <div className={unseen ? classes.unseen : classes.label}>
    <label id={id} htmlFor={htmlFor} title={children}>
      {children}
    </label>
    {required && <span aria-hidden className={classes.required} />}
    {tip && (
      <Tooltip
        label={<span className="verbatim">{tip}</span>}
        multiline
        maw={340}
        openDelay={100}
        events={{ hover: true, focus: false, touch: true }}
      >
        <IconHelpCircle size={14} aria-hidden className={`${classes.tip ?? ''} no-print`} />
      </Tooltip>
    )}
  </div>
);
