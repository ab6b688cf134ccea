import { Box, Button } from '@mantine/core';
import { OpenQuestion, type Mapping } from '@redress/formats/data';
import type { Schema } from '@redress/model';
import { bytesText } from '../fields/value-text.js';
import { MessageList, Refused } from '../ui/messages.js';
import { Panel } from '../ui/panel.js';
import { counted } from '../ui/wording.js';
import { ColumnMapping } from './column-mapping.js';
import type { FileCheck } from './file-check.js';
import { QuestionCard } from './question-card.js';
import { ReadingOptions } from './reading-options.js';
import { RowPreview } from './row-preview.js';

interface Props {
  readonly schema: Schema;
  readonly file: File;
  readonly check: FileCheck;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
}

export function CheckStep({ schema, file, check, mapping, onChange }: Props) {
  const { opened, checked, error, isBusy } = check;
  const editing = { mapping, onChange };
  const matchAgain = mapping.fields && (
    <Button variant="default" size="xs" onClick={() => onChange({ fields: undefined, onlyMapped: undefined })}>
      Match by name
    </Button>
  );
  const shown =
    checked &&
    (checked.preview.length < checked.data.rowCount ? `The first ${checked.preview.length} rows` : 'The rows');
  return (
    <>
      {error instanceof OpenQuestion ? (
        <QuestionCard question={error.question} {...editing} />
      ) : (
        <Refused error={error} />
      )}
      <Panel
        title={file.name}
        description={[bytesText(file.size), ...(checked ? [counted(checked.data.rowCount, 'row')] : [])].join(', ')}
      >
        <ReadingOptions check={check} {...editing} />
        <MessageList messages={(checked?.data ?? opened)?.warnings ?? []} />
      </Panel>
      {opened && (
        <Panel title="Columns" description={`The field of ${schema.name} that each goes into`} actions={matchAgain}>
          <ColumnMapping schema={schema} opened={opened} {...editing} />
        </Panel>
      )}
      {checked && (
        <Panel
          title="Preview"
          description={`${shown ?? ''} as they will be stored, before defaults, filters and the server’s checks`}
        >
          <Box opacity={isBusy ? 0.55 : 1}>
            <RowPreview checked={checked} />
          </Box>
        </Panel>
      )}
    </>
  );
}
