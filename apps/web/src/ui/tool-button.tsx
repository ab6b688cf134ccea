import { ActionIcon, Tooltip } from '@mantine/core';
import { IconArrowBackUp, IconArrowForwardUp, type Icon } from '@tabler/icons-react';

interface ToolButtonProps {
  readonly label: string;
  readonly icon: Icon;
  /** Unset dims the button, which still keeps the keyboard's focus. */
  readonly onClick: (() => unknown) | false | undefined;
  readonly small?: boolean;
}

export const ToolButton = ({ label, icon: Icon, onClick, small }: ToolButtonProps) => (
  <Tooltip label={label}>
    <ActionIcon
      aria-label={label}
      aria-disabled={!onClick}
      opacity={onClick ? 1 : 0.35}
      size={small ? 24 : 30}
      onClick={() => onClick && void onClick()}
    >
      <Icon size={small ? 14 : 18} />
    </ActionIcon>
  </Tooltip>
);

export const UndoButtons = ({ undo, redo }: { undo?: () => void; redo?: () => void }) => (
  <ActionIcon.Group>
    <ToolButton label="Undo" icon={IconArrowBackUp} onClick={undo} />
    <ToolButton label="Redo" icon={IconArrowForwardUp} onClick={redo} />
  </ActionIcon.Group>
);
