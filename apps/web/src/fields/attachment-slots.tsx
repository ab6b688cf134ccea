import { ActionIcon, Anchor, FileButton, Input, Progress, Text, UnstyledButton } from '@mantine/core';
import { quote } from '@redress/model';
import { IconPaperclip, IconReplace, IconUpload, IconX } from '@tabler/icons-react';
import { useRef, useState, type DragEvent } from 'react';
import classes from './fields.module.css';
import type { FieldInputProps } from './input-props.js';
import { useUploads, type Upload } from './uploads.js';
import { bytesText } from './value-text.js';

export type Slot = Pick<
  FieldInputProps,
  'field' | 'value' | 'onChange' | 'label' | 'readOnly' | 'error' | 'downloadUrl'
>;

const Uploading = ({ name, sent, cancel }: Upload) => (
  <div className={classes.file}>
    <IconUpload size={16} />
    <span className={classes.fileName}>{name}</span>
    <Progress value={sent * 100} w="30%" size="sm" aria-label={`Upload of ${name}`} />
    <ActionIcon size="sm" aria-label={`Cancel the upload of ${name}`} onClick={cancel}>
      <IconX size={16} />
    </ActionIcon>
  </div>
);

function Attached({ slot, named, onReplace }: { slot: Slot; named: boolean; onReplace: (file: File) => void }) {
  const { value, downloadUrl, readOnly, label } = slot;
  if (value?.type !== 'attachment') return null;
  return (
    <div className={classes.file}>
      <IconPaperclip size={16} />
      <span className={classes.fileName} title={named ? `${label ?? ''}: ${value.name}` : value.name}>
        {downloadUrl ? (
          <Anchor href={downloadUrl} download={value.name}>
            {value.name}
          </Anchor>
        ) : (
          value.name
        )}
      </span>
      <Text span size="xs" c="dimmed" flex="none">
        {bytesText(value.bytes)}
      </Text>
      {!readOnly && (
        <>
          <FileButton onChange={(file) => file && onReplace(file)}>
            {(props) => (
              <ActionIcon
                {...props}
                size="sm"
                aria-label={`Replace ${value.name}`}
                title="Replace"
                className="no-print"
              >
                <IconReplace size={16} />
              </ActionIcon>
            )}
          </FileButton>
          <ActionIcon
            size="sm"
            aria-label={`Remove ${value.name}`}
            title="Remove"
            className="no-print"
            onClick={() => slot.onChange(null)}
          >
            <IconX size={16} />
          </ActionIcon>
        </>
      )}
    </div>
  );
}

interface AttachmentSlotsProps extends Pick<FieldInputProps, 'onUpload'> {
  readonly slots: readonly Slot[];
  readonly labelId: string;
}

/** One attachment field, or those of a pool. A new file takes the first that is free. */
export function AttachmentSlots({ slots, labelId, onUpload }: AttachmentSlotsProps) {
  const { uploads, faults, start, fail, forgetFaults } = useUploads();
  const [isOver, setOver] = useState(false);
  const forgetChoice = useRef<() => void>(null);
  const open = slots.filter(({ field, readOnly }) => !readOnly && !uploads.has(field.id));
  const free = open.filter(({ value }) => !value);
  const isPool = slots.length > 1;

  function attach(files: readonly File[], targets: readonly Slot[]) {
    forgetFaults();
    for (const [at, file] of files.entries()) {
      const slot = targets[at];
      const done = slot && start(file, slot.field, slot.onChange);
      if (done) onUpload?.(done);
      else fail(`There is no room for ${quote(file.name)}.`);
    }
    forgetChoice.current?.();
  }

  function drag(event: DragEvent) {
    if (open.length === 0 || !event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') attach([...event.dataTransfer.files], isPool ? free : open);
  }

  return (
    <div
      role="group"
      aria-labelledby={labelId}
      className={classes.files}
      data-over={isOver || undefined}
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
    >
      {slots.map((slot) => {
        const upload = uploads.get(slot.field.id);
        if (upload) return <Uploading key={slot.field.id} {...upload} />;
        return <Attached key={slot.field.id} slot={slot} named={isPool} onReplace={(file) => attach([file], [slot])} />;
      })}
      {free.length > 0 && (
        <FileButton multiple resetRef={forgetChoice} onChange={(files) => attach(files, free)}>
          {(props) => (
            <UnstyledButton {...props} className={`${classes.drop ?? ''} no-print`}>
              <IconPaperclip size={16} />
              {free.length > 1 ? 'Drop or choose files' : 'Drop or choose a file'}
            </UnstyledButton>
          )}
        </FileButton>
      )}
      {slots.every(({ value, readOnly }) => readOnly && !value) && (
        <div className={classes.readOnly}>
          <span className={classes.none} />
        </div>
      )}
      {[...faults, ...slots.map(({ error }) => error)].filter(Boolean).map((fault, at) => (
        <Input.Error key={at} role="alert" className="verbatim">
          {fault}
        </Input.Error>
      ))}
    </div>
  );
}
