import { Button, FileButton, Group, Text } from '@mantine/core';
import { uploadChunks } from '@redress/client/web';
import { quote, refusal, type AttachmentValue, type Field, type Schema } from '@redress/model';
import { IconFolder } from '@tabler/icons-react';
import { calls } from '../server/calls.js';
import { chunksOf } from '../server/transport.js';
import { counted } from '../ui/wording.js';

export interface Folder {
  readonly name: string;
  /** By their paths, which start with the folder's name. */
  readonly files: ReadonlyMap<string, File>;
}

const tidy = (path: string) =>
  path
    .trim()
    .normalize()
    .split(/[\\/]+/)
    .filter((step) => step !== '.')
    .join('/');

/** A path can start in the folder or beside it. */
export async function uploadFrom(
  folder: Folder | undefined,
  schema: Schema,
  field: Field,
  written: string,
  signal: AbortSignal,
): Promise<AttachmentValue> {
  const file = folder?.files.get(tidy(written)) ?? folder?.files.get(tidy(`${folder.name}/${written}`));
  if (file) {
    const chunks = uploadChunks({ name: file.name, content: chunksOf(file.stream()) });
    return (await calls.uploadAttachment(chunks, { signal })).attachment;
  }
  const where = folder ? `is not a file in the folder ${quote(folder.name)}` : 'needs a folder, and none was chosen';
  throw refusal(
    'badRow',
    `The attachment ${quote(written)} for ${schema.mention(field)} ${where}.`,
    schema.subject(field, written),
  );
}

const wholeFolders = { webkitdirectory: '', 'aria-label': 'Folder of attachments' };

export function FolderChoice({ folder, onChange }: { folder: Folder | undefined; onChange: (folder: Folder) => void }) {
  function choose(files: File[]) {
    const name = files[0]?.webkitRelativePath.split('/')[0];
    if (name) onChange({ name, files: new Map(files.map((file) => [tidy(file.webkitRelativePath), file])) });
  }
  return (
    <Group gap="sm">
      <FileButton multiple inputProps={wholeFolders} onChange={choose}>
        {(props) => (
          <Button {...props} variant="default" leftSection={<IconFolder size={16} />}>
            Choose the folder
          </Button>
        )}
      </FileButton>
      <Text c="dimmed" className="verbatim">
        {folder
          ? `${folder.name}, with ${counted(folder.files.size, 'file')}`
          : 'Without one, a row that names a file is rejected.'}
      </Text>
    </Group>
  );
}
