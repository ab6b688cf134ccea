import { Button, Group, Menu } from '@mantine/core';
import { displayOf, lookOf } from '@redress/forms';
import type { ActiveLink, Field } from '@redress/model';
import type { EventDetails } from '@redress/workflow';
import { IconChevronDown } from '@tabler/icons-react';
import { useState } from 'react';
import { FocusFrame } from './focus-frame.js';
import { usePresentation } from './presentation.js';

interface LinkButtonProps {
  readonly label: string;
  readonly details: EventDetails;
  readonly help: string;
  readonly disabled?: boolean;
}

/** A second press does nothing until the links of the first have ended. */
function LinkButton({ label, details, help, disabled }: LinkButtonProps) {
  const { window } = usePresentation();
  const [isRunning, setRunning] = useState(false);

  async function press() {
    if (isRunning) return;
    setRunning(true);
    await window.fire('button', details);
    setRunning(false);
  }

  return (
    <Button variant="default" maw="100%" title={help || undefined} disabled={disabled} onClick={() => void press()}>
      {label}
    </Button>
  );
}

export function ButtonCell({ field }: { field: Field }) {
  const form = usePresentation();
  return (
    <FocusFrame window={form.window} field={field.id} isWanted={form.state.focus === field.id}>
      <LinkButton
        label={form.labelOf(field)}
        details={{ field: field.id }}
        help={field.helpText}
        disabled={form.isDisabled(field)}
      />
    </FocusFrame>
  );
}

function ownLabelOf(link: ActiveLink, viewId: number | undefined): string | undefined {
  const display = displayOf(link, viewId) ?? displayOf(link);
  return display?.hidden ? undefined : lookOf(display).buttonText || display?.label || link.name;
}

/** Toolbar controls and the buttons that links bring along, then the controls that are only menu items. */
export function Toolbar({ controls }: { controls: readonly number[] }) {
  const form = usePresentation();
  const { window, settings } = form;
  const fields = controls.map((id) => form.field(id));
  const items = fields.filter((field) => !form.lookOf(field)?.control?.includes('toolbar'));
  const own = window.links.buttons.flatMap((link) => {
    const label = ownLabelOf(link, settings.viewId);
    return label
      ? [<LinkButton key={link.name} label={label} details={{ link: link.name }} help={link.helpText} />]
      : [];
  });
  if (fields.length + own.length === 0) return null;

  return (
    <Group gap="xs" role="group" aria-label="Toolbar" className="no-print">
      {fields.map((field) => !items.includes(field) && <ButtonCell key={field.id} field={field} />)}
      {own}
      {items.length > 0 && (
        <Menu position="bottom-start">
          <Menu.Target>
            <Button variant="default" rightSection={<IconChevronDown size={14} />}>
              Actions
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {items.map((field) => (
              <Menu.Item
                key={field.id}
                disabled={form.isDisabled(field)}
                onClick={() => void window.fire('button', { field: field.id })}
              >
                {form.labelOf(field)}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </Group>
  );
}
