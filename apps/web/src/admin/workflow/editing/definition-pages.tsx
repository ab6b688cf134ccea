import type { EditableKind } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { useLocation } from 'wouter';
import { paths, usePathPart } from '../../../paths.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { Page } from '../../../ui/page.js';
import { Failure, Loading } from '../../../ui/states.js';
import { definitionQuery } from '../definition-calls.js';
import { draftOf, newDraft, type Drafts } from '../drafts.js';
import { kinds } from '../../kinds.js';
import { Editor, trailOf } from './editor.js';
import type { EditorPages, KindPages } from './kind-pages.js';
import { KindList } from './kind-list.js';

interface OpenedProps<Kind extends EditableKind> {
  readonly pages: EditorPages<Kind>;
  readonly name: string;
  readonly asCopy: boolean;
}

function Opened<Kind extends EditableKind>({ pages, name, asCopy }: OpenedProps<Kind>) {
  const { data, error, refetch, isFetchedAfterMount } = useQuery(definitionQuery(pages.kind, name));
  if (!data || (asCopy && !isFetchedAfterMount)) {
    return (
      <Page title={name} trail={trailOf(pages.kind)}>
        {error ? <Failure error={error} onRetry={refetch} /> : <Loading />}
      </Page>
    );
  }
  const draft = draftOf(pages.kind, data.body);
  if (asCopy) return <Editor pages={pages} start={{ ...draft, name: `${name} copy`, owner: '' }} />;
  return <Editor pages={pages} start={draft} name={name} notes={data.messages} />;
}

interface DefinitionEditorProps<Kind extends EditableKind> {
  readonly pages: EditorPages<Kind>;
  /** What a new definition starts with. */
  readonly given?: Partial<Drafts[Kind]>;
}

/** The editor of one definition, of a copy, or of a new one, as the address says. */
export function DefinitionEditor<Kind extends EditableKind>({ pages, given }: DefinitionEditorProps<Kind>) {
  const name = usePathPart('name');
  const [[schema], [copy]] = [useQueryPart('schema'), useQueryPart('copy')];

  if (name) return <Opened key={name} pages={pages} name={name} asCopy={false} />;
  if (copy) return <Opened key={copy} pages={pages} name={copy} asCopy />;
  return <Editor pages={pages} start={{ ...newDraft(pages.kind, schema), ...given }} />;
}

/** Whether the address is that of a kind's list, and not of an editor. */
export function useIsAtList(kind: EditableKind): boolean {
  const [here] = useLocation();
  return !usePathPart('name') && !here.startsWith(paths.newDefinition(kinds[kind].area));
}

export function DefinitionPages<Kind extends EditableKind>({ pages }: { pages: KindPages<Kind> }) {
  return useIsAtList(pages.kind) ? <KindList pages={pages} /> : <DefinitionEditor pages={pages} />;
}
