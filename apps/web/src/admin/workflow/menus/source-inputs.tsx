import { Checkbox, TagsInput, TextInput } from '@mantine/core';
import { isStored, type AsWritten, type MenuSource } from '@redress/model';
import { useSchema } from '../../../server/definitions.js';
import { Refused } from '../../../ui/messages.js';
import { FieldPicker, FieldsPicker, SchemaPicker } from '../../../ui/pickers.js';
import { Inputs } from '../editing/clause.js';
import { idIn } from '../inputs/assignment-list.js';
import { QualificationInput, TemplateInput } from '../inputs/formula-inputs.js';
import { Choice, WholeInput } from '../inputs/plain-inputs.js';
import { searchScope } from '../inputs/scopes.js';
import { ServerPicker } from '../inputs/server-picker.js';
import { ItemTree } from './item-tree.js';
import { PeerQueryInputs } from './peer-query-inputs.js';

export type WrittenSource = MenuSource<AsWritten>;

interface SourceProps<Kind = WrittenSource['kind']> {
  readonly source: Extract<WrittenSource, { kind: Kind }>;
  readonly onChange: (source: WrittenSource) => void;
}

const currentEntry = 'A field of the entry in which the menu opens goes by its id, as in $8$.';

function QueryInputs({ source, onChange }: SourceProps<'query'>) {
  const { data: schema, error } = useSchema(source.schema);
  return (
    <>
      <Inputs>
        <SchemaPicker
          label="Schema"
          value={source.schema}
          onChange={(name = '') => onChange({ ...source, schema: name })}
        />
        <FieldPicker
          label="Value field"
          schema={schema}
          only={isStored}
          value={idIn(source.valueField)}
          onChange={(valueField = 0) =>
            onChange({
              ...source,
              valueField,
              labelFields: source.labelFields.length > 0 ? source.labelFields : [valueField],
            })
          }
        />
      </Inputs>
      <Refused error={error} />
      <FieldsPicker
        label="Label fields"
        description="All but the last make submenus."
        schema={schema}
        only={isStored}
        value={source.labelFields.flatMap((ref) => idIn(ref) ?? [])}
        onChange={(labelFields) => onChange({ ...source, labelFields })}
      />
      {schema && (
        <QualificationInput
          label="Entries where"
          description={currentEntry}
          placeholder="Every entry"
          scope={{ ...searchScope(schema), anyCurrent: true }}
          value={source.qualification}
          onChange={(qualification) => onChange({ ...source, qualification })}
        />
      )}
      <Checkbox
        label="Sort by label"
        checked={source.sortOnLabel}
        onChange={({ target }) => onChange({ ...source, sortOnLabel: target.checked })}
      />
    </>
  );
}

/** Fields and a qualification mean nothing on the other side of the line between this server and its peers. */
function ServerInput({ source, onChange }: SourceProps<'query' | 'peerQuery'>) {
  function choose(server: string | undefined) {
    const blank = { schema: '', labelFields: [], valueField: '', sortOnLabel: source.sortOnLabel };
    if (server !== undefined) onChange({ ...(source.kind === 'query' ? blank : source), kind: 'peerQuery', server });
    else if (source.kind === 'peerQuery') onChange({ ...blank, kind: 'query' });
  }
  return <ServerPicker value={source.kind === 'peerQuery' ? source.server : undefined} onChange={choose} />;
}

const SqlInputs = ({ source, onChange }: SourceProps<'sql'>) => (
  <>
    <TemplateInput
      label="Query"
      description={`It reads the reporting views. ${currentEntry}`}
      multiline
      value={source.sql}
      onChange={(sql) => onChange({ ...source, sql })}
    />
    <Inputs>
      <WholeInput
        label="Value column"
        description="Columns count from 1."
        min={1}
        max={1000}
        value={source.valueColumn}
        onChange={(valueColumn) => onChange({ ...source, valueColumn })}
      />
      <TagsInput
        label="Label columns"
        description="All but the last make submenus."
        splitChars={[',', ' ']}
        value={source.labelColumns.map(String)}
        onChange={(tags) =>
          onChange({ ...source, labelColumns: tags.filter((it) => /^\d{1,4}$/.test(it)).map(Number) })
        }
      />
    </Inputs>
  </>
);

export function SourceInputs({ source, onChange }: SourceProps) {
  switch (source.kind) {
    case 'list':
      return <ItemTree items={source.items} onChange={(items) => onChange({ ...source, items })} />;
    case 'query':
    case 'peerQuery':
      return (
        <>
          <ServerInput source={source} onChange={onChange} />
          {source.kind === 'query' ? (
            <QueryInputs source={source} onChange={onChange} />
          ) : (
            <PeerQueryInputs source={source} onChange={onChange} />
          )}
        </>
      );
    case 'sql':
      return <SqlInputs source={source} onChange={onChange} />;
    case 'file':
      return (
        <Inputs>
          <TextInput
            label="File"
            description="One item on each line. Tabs make submenus."
            value={source.file}
            onChange={({ target }) => onChange({ ...source, file: target.value })}
          />
          <Choice
            label="Location"
            options={[
              ['server', "The server's menu folder"],
              ['client', "The user's machine, which a browser cannot read"],
            ]}
            value={source.location}
            onChange={(location) => onChange({ ...source, location })}
          />
        </Inputs>
      );
  }
}
