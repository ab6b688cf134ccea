import { Button, Group, Pill, Text, ThemeIcon } from '@mantine/core';
import { refusal } from '@redress/model';
import { IconFileUpload } from '@tabler/icons-react';
import { useRef, useState, type ChangeEvent, type DragEvent } from 'react';
import { showFailure } from '../../ui/messages.js';
import { counted } from '../../ui/wording.js';
import { droppedFiles, pickedFiles, withFiles, type ChosenFile } from './chosen-files.js';
import classes from './file-drop.module.css';

const mostNamed = 6;

interface FileDropProps {
  readonly files: readonly ChosenFile[];
  readonly onChange: (files: readonly ChosenFile[]) => void;
}

export function FileDrop({ files, onChange }: FileDropProps) {
  const [isOver, setOver] = useState(false);
  const fileInput = useRef<HTMLInputElement>(null);
  const folderInput = useRef<HTMLInputElement>(null);

  function add(added: readonly ChosenFile[]): void {
    if (added.length > 0) onChange(withFiles(files, added));
    else showFailure(refusal('badRequest', 'There is no .def, .yaml or .yml file in that.'));
  }
  function pick({ currentTarget: input }: ChangeEvent<HTMLInputElement>): void {
    add(pickedFiles(input.files ?? []));
    input.value = '';
  }
  function hover(event: DragEvent): void {
    event.preventDefault();
    setOver(true);
  }
  function drop(event: DragEvent): void {
    event.preventDefault();
    setOver(false);
    droppedFiles(event.dataTransfer).then(add, showFailure);
  }

  const isEmpty = files.length === 0;
  const size = isEmpty ? 'sm' : 'xs';
  return (
    <div
      className={classes.drop}
      data-empty={isEmpty || undefined}
      data-over={isOver || undefined}
      onDragOver={hover}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      {isEmpty ? (
        <div>
          <ThemeIcon variant="light" size={44} radius="xl" mb="xs">
            <IconFileUpload size={22} />
          </ThemeIcon>
          <Text fw={600}>Drop .def or YAML files here, or a folder</Text>
          <Text c="dimmed">You see what they would change before anything is imported.</Text>
        </div>
      ) : (
        <Group gap={6} flex="1 1 240px" miw={0}>
          {files.slice(0, mostNamed).map((each) => (
            <Pill
              key={each.name}
              size="md"
              bd="1px solid var(--line)"
              withRemoveButton
              removeButtonProps={{ 'aria-label': `Remove ${each.name}`, 'aria-hidden': false, tabIndex: 0 }}
              onRemove={() => onChange(files.filter((other) => other !== each))}
            >
              {each.name}
            </Pill>
          ))}
          {files.length > mostNamed && <Text c="dimmed">and {counted(files.length - mostNamed, 'more file')}</Text>}
        </Group>
      )}
      <Group gap="xs" justify="center">
        <Button variant="default" size={size} onClick={() => fileInput.current?.click()}>
          {isEmpty ? 'Choose files' : 'Add files'}
        </Button>
        <Button variant="default" size={size} onClick={() => folderInput.current?.click()}>
          {isEmpty ? 'Choose a folder' : 'Add a folder'}
        </Button>
        {!isEmpty && (
          <Button variant="subtle" color="gray" size={size} onClick={() => onChange([])}>
            Clear
          </Button>
        )}
      </Group>
      <input ref={fileInput} type="file" hidden multiple onChange={pick} />
      <input ref={folderInput} type="file" hidden onChange={pick} {...{ webkitdirectory: '' }} />
    </div>
  );
}
