import { Button, Checkbox, Group, Modal, Progress, Radio, Stack, Text } from '@mantine/core';
import type { ExportFormat } from '@redress/formats/data';
import { numberIn, type Schema } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { useCall } from '../server/queries.js';
import { Refused, showDone, showMessages } from '../ui/messages.js';
import { counted, numberText } from '../ui/wording.js';
import type { ExportRequest } from './export-entries.js';
import { exportFile } from './export-file.js';

const formats: readonly { value: ExportFormat; label: string; description: string }[] = [
  { value: 'csv', label: 'CSV', description: 'Text that nearly every program reads' },
  { value: 'xlsx', label: 'Excel workbook', description: 'Up to 1,048,575 entries' },
  { value: 'arx', label: 'AR export (.arx)', description: 'For a Remedy server' },
  { value: 'json', label: 'JSON Lines', description: 'One object a line, for scripts' },
];

type Props = ExportRequest & { readonly schema: Schema; readonly onClose: () => void };

export function ExportDialog({ schema, qualification: given, columns = [], sort = [], onClose }: Props) {
  const qualification = given === '' ? undefined : given;
  const [format, setFormat] = useState<ExportFormat>('csv');
  const [allFields, setAllFields] = useState(columns.length === 0);
  const [attachments, setAttachments] = useState(false);
  const [done, setDone] = useState(0);
  const running = useRef<AbortController>(undefined);
  const counting = useCall('getStatistics', { schema: schema.name, qualification, statistic: 'count', groupBy: [] });
  const total = numberIn(counting.data?.rows[0]?.result);
  const chosen = allFields ? schema.storedFields : columns.map((ref) => schema.find(ref));
  const hasFiles = chosen.some((field) => field?.type.kind === 'attachment');

  const exporting = useMutation({
    mutationFn() {
      const { signal } = (running.current = new AbortController());
      const fields = allFields ? undefined : columns;
      setDone(0);
      return exportFile(
        { schema, qualification, fields, sort, format, signal, onProgress: setDone },
        hasFiles && attachments,
      );
    },
    onSuccess({ entries, messages }) {
      showDone(`Exported ${counted(entries, 'entry', 'entries')}.`);
      showMessages(messages);
      onClose();
    },
  });
  const { isPending } = exporting;
  function cancel() {
    running.current?.abort();
    onClose();
  }

  return (
    <Modal
      opened
      title={`Export ${total === undefined ? 'entries' : counted(total, 'entry', 'entries')}`}
      onClose={cancel}
      closeOnClickOutside={!isPending}
    >
      <Stack>
        <Radio.Group label="Format" value={format}>
          <Stack gap="xs" mt="xs">
            {formats.map((option) => (
              <Radio key={option.value} {...option} disabled={isPending} onChange={() => setFormat(option.value)} />
            ))}
          </Stack>
        </Radio.Group>
        {columns.length > 0 && (
          <Checkbox
            label="All fields"
            description={`Otherwise only the ${counted(columns.length, 'column')} on the page`}
            checked={allFields}
            disabled={isPending}
            onChange={({ target }) => setAllFields(target.checked)}
          />
        )}
        {hasFiles && (
          <Checkbox
            label="With attachments"
            description="The file and a folder of attachments come as one ZIP file"
            checked={attachments}
            disabled={isPending}
            onChange={({ target }) => setAttachments(target.checked)}
          />
        )}
        {isPending && (
          <Stack gap={4}>
            <Progress aria-label="Entries written" value={total ? (100 * done) / total : 0} />
            <Text size="xs" c="dimmed">
              {numberText(done)} written
            </Text>
          </Stack>
        )}
        <Refused error={exporting.error ?? counting.error} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={cancel}>
            Cancel
          </Button>
          <Button loading={isPending} onClick={() => exporting.mutate()} data-autofocus>
            Export
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
