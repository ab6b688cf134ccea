import { Button, FileButton, Stack, Text } from '@mantine/core';
import { IconFileUpload } from '@tabler/icons-react';
import { useState, type DragEvent } from 'react';
import classes from './import.module.css';

interface Props {
  readonly title: string;
  readonly hint: string;
  readonly onFile: (file: File) => void;
}

export function FileDrop({ title, hint, onFile }: Props) {
  const [isOver, setOver] = useState(false);
  function hover(event: DragEvent) {
    event.preventDefault();
    setOver(true);
  }
  function drop(event: DragEvent) {
    event.preventDefault();
    setOver(false);
    const [file] = event.dataTransfer.files;
    if (file) onFile(file);
  }
  return (
    <div
      className={classes.drop}
      data-over={isOver || undefined}
      onDragOver={hover}
      onDragLeave={() => setOver(false)}
      onDrop={drop}
    >
      <Stack align="center" gap={4}>
        <IconFileUpload size={28} />
        <Text fw={600}>{title}</Text>
        <Text c="dimmed">{hint}</Text>
        <FileButton onChange={(file) => file && onFile(file)}>
          {(props) => (
            <Button {...props} variant="default" mt="xs">
              Choose a file
            </Button>
          )}
        </FileButton>
      </Stack>
    </div>
  );
}
