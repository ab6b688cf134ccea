import type { MenuSource } from '@redress/model';
import { useState } from 'react';
import { counted } from '../../ui/wording.js';
import type { Drafts } from './drafts.js';
import { Clause, Inputs } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages } from './editing/kind-pages.js';
import { Choice } from './inputs/plain-inputs.js';
import { MenuPreview } from './menus/menu-preview.js';
import { SourceInputs, type WrittenSource } from './menus/source-inputs.js';

const blanks: Record<Exclude<WrittenSource['kind'], 'peerQuery'>, WrittenSource> = {
  list: { kind: 'list', items: [] },
  query: { kind: 'query', schema: '', labelFields: [], valueField: '', sortOnLabel: true },
  file: { kind: 'file', location: 'server', file: '' },
  sql: { kind: 'sql', sql: '', labelColumns: [1], valueColumn: 1 },
};

function MenuForm({ draft: { source, refresh }, change }: FormProps<Drafts['menu']>) {
  // Trying another kind loses nothing.
  const [others, setOthers] = useState(blanks);
  const chosen = source.kind === 'peerQuery' ? 'query' : source.kind;
  return (
    <>
      <Clause title="Source">
        <Inputs>
          <Choice
            label="Its items come from"
            options={[
              ['list', 'A list'],
              ['query', "A schema's entries"],
              ['file', 'A file'],
              ['sql', 'An SQL query'],
            ]}
            value={chosen}
            onChange={(kind) => {
              setOthers({ ...others, [chosen]: source });
              if (kind !== chosen) change({ source: others[kind] });
            }}
          />
          <Choice
            label="Clients fetch them"
            options={[
              ['connect', 'Once'],
              ['open', 'Each time that it opens'],
              ['interval', 'From time to time'],
            ]}
            value={refresh}
            onChange={(next) => change({ refresh: next })}
          />
        </Inputs>
      </Clause>
      <Clause
        title="Items"
        hint={source.kind === 'list' ? 'Users see the label, and the field gets the value' : undefined}
      >
        <SourceInputs source={source} onChange={(next) => change({ source: next })} />
      </Clause>
      <Clause title="Preview">
        <MenuPreview source={source} />
      </Clause>
    </>
  );
}

function sourceText(source: MenuSource): string {
  switch (source.kind) {
    case 'list':
      return `A list of ${counted(source.items.length, 'item')}`;
    case 'query':
      return `Entries of ${source.schema}`;
    case 'peerQuery':
      return `Entries of ${source.schema} on ${source.server}`;
    case 'file':
      return `The file ${source.file}`;
    case 'sql':
      return 'An SQL query';
  }
}

const pages: KindPages<'menu'> = {
  kind: 'menu',
  purpose: 'The values that a character field offers.',
  columns: [{ title: 'Source', value: ({ source }) => sourceText(source) }],
  Form: MenuForm,
};

export default function MenusPage() {
  return <DefinitionPages pages={pages} />;
}
