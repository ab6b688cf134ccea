import { Button, Group, Switch } from '@mantine/core';
import type { EditableKind, NamedKinds } from '@redress/model';
import { IconPlus } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { paths } from '../../../paths.js';
import { queryClient } from '../../../server/queries.js';
import { useIdentity } from '../../../session/session.js';
import { useCommands } from '../../../shell/commands.js';
import { capitalised } from '../../../ui/capitals.js';
import { showFailure, showMessages } from '../../../ui/messages.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { Page } from '../../../ui/page.js';
import { SchemaPicker } from '../../../ui/pickers.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { useMayChange } from '../../administered.js';
import { DefinitionList } from '../../definition-list.js';
import { bodyIn, callsFor, definitionsQuery, useDefinitions } from '../definition-calls.js';
import type { Drafts } from '../drafts.js';
import { editorPath, kinds } from '../../kinds.js';
import { DefinitionMenu } from './definition-menu.js';
import { belongsToSchemas, type KindPages } from './kind-pages.js';

interface EnabledSwitchProps<Kind extends EditableKind> {
  readonly kind: Kind;
  readonly name: string;
  readonly enabled: boolean;
  readonly enabling: (enabled: boolean) => Partial<Drafts[Kind]>;
}

export function EnabledSwitch<Kind extends EditableKind>({ kind, name, enabled, enabling }: EnabledSwitchProps<Kind>) {
  const { mutate, isPending, variables } = useMutation({
    scope: { id: `${kind} ${name}` },
    mutationFn: (next: boolean) => callsFor[kind].set({ name, changes: enabling(next) }),
    onError: showFailure,
    onSuccess(answer) {
      showMessages(answer.messages);
      // One switch is no reason to fetch thousands of definitions again.
      queryClient.setQueryData(definitionsQuery(kind).queryKey, (all) =>
        all?.map((body) => (body.name === name ? bodyIn(kind, answer) : body)),
      );
      void queryClient.invalidateQueries({ refetchType: 'none' });
    },
  });
  return (
    <Switch
      size="xs"
      title="Enabled"
      aria-label={`${name} is enabled`}
      checked={isPending ? variables : enabled}
      onChange={({ target }) => mutate(target.checked)}
    />
  );
}

export function KindList<Kind extends EditableKind>({ pages }: { pages: KindPages<Kind> }) {
  const { kind, purpose, columns, sortedBy, enabling } = pages;
  const { noun, area, icon } = kinds[kind];
  const [schema, setSchema] = useQueryPart('schema');
  const [, navigate] = useLocation();
  const query = useDefinitions(kind);
  const canChange = useIdentity().administrator || belongsToSchemas(kind);
  const mayChange = useMayChange();
  const newPath = paths.newDefinition(area, { schema });
  useCommands([canChange && { label: `New ${noun}`, icon: IconPlus, keys: 'N', run: () => navigate(newPath) }]);

  const isShown = (body: NamedKinds[EditableKind]) => !schema || !('schemas' in body) || body.schemas.includes(schema);
  const actionsFor = (body: NamedKinds[EditableKind]) =>
    mayChange(body) && (
      <Group gap="xs" wrap="nowrap">
        {enabling && 'enabled' in body && (
          <EnabledSwitch kind={kind} name={body.name} enabled={body.enabled} enabling={enabling} />
        )}
        <DefinitionMenu kind={kind} name={body.name} />
      </Group>
    );
  const newButton = (
    <Button component={Link} href={newPath} leftSection={<IconPlus size={16} />}>
      New {noun}
    </Button>
  );
  const schemaPicker = (
    <SchemaPicker aria-label="Schema" placeholder="All schemas" clearable value={schema} onChange={setSchema} />
  );

  return (
    <Page title={`${capitalised(noun)}s`} description={purpose} actions={canChange && newButton}>
      <Loaded query={query}>
        {(all) => (
          <DefinitionList
            items={all.filter(isShown)}
            noun={noun}
            href={({ name }) => editorPath(kind, name)}
            columns={columns}
            sortedBy={sortedBy}
            actions={canChange ? actionsFor : undefined}
            filters={belongsToSchemas(kind) && all.length > 0 && schemaPicker}
            empty={<Empty icon={icon} title={schema ? `No ${noun} runs on ${schema}` : `There are no ${noun}s yet`} />}
          />
        )}
      </Loaded>
    </Page>
  );
}
