import { Checkbox, TagsInput, TextInput } from '@mantine/core';
import { peerScope } from '@redress/language';
import type { AsWritten, PeerMenuSource } from '@redress/model';
import { Inputs } from '../editing/clause.js';
import { QualificationInput } from '../inputs/formula-inputs.js';

type Source = PeerMenuSource<AsWritten>;

/** Only the peer knows its schemas and fields, so they are typed. The preview shows whether they are right. */
export const PeerQueryInputs = ({ source, onChange }: { source: Source; onChange: (source: Source) => void }) => (
  <>
    <Inputs>
      <TextInput
        label="Schema"
        description={`As ${source.server} calls it.`}
        value={source.schema}
        onChange={({ target }) => onChange({ ...source, schema: target.value })}
      />
      <TextInput
        label="Value field"
        description="Its name or id there."
        value={String(source.valueField)}
        onChange={({ target }) => onChange({ ...source, valueField: target.value })}
      />
    </Inputs>
    <TagsInput
      label="Label fields"
      description="All but the last make submenus. Without any, the value is the label."
      splitChars={[]}
      value={source.labelFields.map(String)}
      onChange={(labelFields) => onChange({ ...source, labelFields })}
    />
    <QualificationInput
      label="Entries where"
      description="A field of the entry in which the menu opens goes by its id, as in $8$."
      placeholder="Every entry"
      scope={peerScope()}
      value={source.qualification}
      onChange={(qualification) => onChange({ ...source, qualification })}
    />
    <Checkbox
      label="Sort by label"
      checked={source.sortOnLabel}
      onChange={({ target }) => onChange({ ...source, sortOnLabel: target.checked })}
    />
  </>
);
