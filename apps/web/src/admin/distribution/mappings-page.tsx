import { DefinitionPages } from '../workflow/editing/definition-pages.js';
import type { KindPages } from '../workflow/editing/kind-pages.js';
import { MappingForm } from './mapping-form.js';
import { destinationOf, modes } from './wording.js';

const pages: KindPages<'mapping'> = {
  kind: 'mapping',
  purpose: 'How the entries of a schema go to a peer, and come back.',
  columns: [
    { title: 'From', value: ({ fromSchema }) => fromSchema },
    { title: 'To', value: (mapping) => destinationOf(mapping) + (mapping.isDefault ? ' (default)' : '') },
    { title: 'A transfer will', value: ({ transferMode }) => modes[transferMode].label },
  ],
  enabling: (enabled) => ({ enabled }),
  Form: MappingForm,
};

export default function MappingsPage() {
  return <DefinitionPages pages={pages} />;
}
