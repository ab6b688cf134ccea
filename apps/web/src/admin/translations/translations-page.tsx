import { useQueryPart } from '../../ui/page-query.js';
import { DefinitionEditor, useIsAtList } from '../workflow/editing/definition-pages.js';
import type { EditorPages } from '../workflow/editing/kind-pages.js';
import { draftFor } from './drafting.js';
import { lastSample } from './samples.js';
import { TranslationForm } from './translation-form.js';
import { enabling, TranslationList } from './translation-list.js';
import { DraftTrial } from './trial-panel.js';

const pages: EditorPages<'translation'> = { kind: 'translation', enabling, Form: TranslationForm, Aside: DraftTrial };

export default function TranslationsPage() {
  const [from] = useQueryPart('from');
  if (useIsAtList('translation')) return <TranslationList />;
  return <DefinitionEditor pages={pages} given={from === 'sample' ? draftFor(lastSample()) : {}} />;
}
