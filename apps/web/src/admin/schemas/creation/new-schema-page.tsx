import { Button, Group, Radio, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { isStored, joinMembers, messageNumbers, refusal, type CreateSchema, type JoinMember } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { paths } from '../../../paths.js';
import { calls } from '../../../server/calls.js';
import { fetchSchema, useSchema } from '../../../server/definitions.js';
import { refresh } from '../../../server/queries.js';
import { useCommands } from '../../../shell/commands.js';
import { forgetUnsaved, useLeaveGuard } from '../../../ui/leave-guard.js';
import { Refused, showMessages } from '../../../ui/messages.js';
import { usePageQuery } from '../../../ui/page-query.js';
import { Page } from '../../../ui/page.js';
import { FieldsPicker, GroupsPicker, SchemaPicker } from '../../../ui/pickers.js';
import { JoinCondition } from '../join-condition.js';
import { audienceKinds, takesGroups, type Audience } from './audiences.js';
import { copyOf, displayOnlySchema, joinSchema, regularSchema } from './new-schemas.js';

const kinds = [
  { kind: 'regular', label: 'Regular', description: 'It holds entries, and starts with the core fields.' },
  { kind: 'join', label: 'Join', description: 'It shows the matching entries of two schemas as one.' },
  { kind: 'displayOnly', label: 'Display-only', description: 'A dialog or a console, which stores nothing.' },
  {
    kind: 'copy',
    label: 'Copy',
    description: 'The fields, views and permissions of another, without its entries or workflow.',
  },
] as const;

const memberLabels = { primary: 'Primary schema', secondary: 'Secondary schema' };

interface KindsProps<Kind> {
  readonly label: string;
  readonly options: readonly { kind: Kind; label: string; description: string }[];
  readonly value: Kind;
  readonly onChange: (kind: Kind) => void;
}

const Kinds = <Kind extends string>({ label, options, value, onChange }: KindsProps<Kind>) => (
  <Radio.Group
    label={label}
    value={value}
    onChange={(chosen) => onChange(options.find(({ kind }) => kind === chosen)?.kind ?? value)}
  >
    <SimpleGrid cols={{ base: 1, xs: 2 }} mt={6} verticalSpacing="sm">
      {options.map(({ kind, ...words }) => (
        <Radio key={kind} value={kind} {...words} />
      ))}
    </SimpleGrid>
  </Radio.Group>
);

export default function NewSchemaPage() {
  const [, navigate] = useLocation();
  const query = usePageQuery().params;
  const [source, setSource] = useState(query.get('copy') ?? '');
  const [kind, setKind] = useState<(typeof kinds)[number]['kind']>(source ? 'copy' : 'regular');
  const [name, setName] = useState('');
  const [audience, setAudience] = useState<Audience>({ kind: 'requesters', groups: [] });
  const [names, setNames] = useState<Record<JoinMember, string>>({ primary: '', secondary: '' });
  const [fields, setFields] = useState<Record<JoinMember, readonly number[]>>({ primary: [], secondary: [] });
  const [qualification, setQualification] = useState('');
  const [outer, setOuter] = useState(false);
  const members = { primary: useSchema(names.primary).data, secondary: useSchema(names.secondary).data };
  const { primary, secondary } = members;
  useLeaveGuard(name !== '' || qualification !== '');

  async function request(named: string): Promise<CreateSchema> {
    if (kind === 'copy') return copyOf(named, await fetchSchema(source));
    if (audience.kind === 'groups' && audience.groups.length === 0)
      throw refusal('badDefinition', 'Choose the groups that may use it.');
    if (kind === 'displayOnly') return displayOnlySchema(named, audience);
    const { groups } = await calls.listGroups({});
    if (kind === 'regular') return regularSchema(named, audience, groups);
    if (!primary || !secondary) throw refusal('badDefinition', 'Choose the two schemas to join.');
    return joinSchema(named, { members: { primary, secondary }, fields, qualification, outer }, audience, groups);
  }
  const { mutate, error, isPending } = useMutation({
    mutationFn: async () => calls.createSchema(await request(name.trim())),
    onSuccess({ schema, messages }) {
      // Fields without permissions are what was asked for, or what the original has.
      showMessages(messages.filter(({ number }) => number !== messageNumbers.administratorsOnlyField));
      forgetUnsaved();
      navigate(paths.definition('schemas', schema.name), { replace: true });
      void refresh('listSchemas');
    },
  });
  useCommands([{ label: 'Create the schema', keys: 'mod+S', run: () => isPending || mutate() }]);

  return (
    <Page title="New schema" trail={[{ label: 'Schemas', to: paths.admin('schemas') }]} width="narrow">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          mutate();
        }}
      >
        <Stack gap="lg">
          <TextInput label="Name" required autoFocus value={name} onChange={({ target }) => setName(target.value)} />
          <Kinds label="Kind" options={kinds} value={kind} onChange={setKind} />
          {kind === 'copy' && (
            <SchemaPicker label="Schema to copy" required value={source} onChange={(it = '') => setSource(it)} />
          )}
          {kind === 'join' && (
            <Stack gap="sm">
              <SimpleGrid cols={{ base: 1, xs: 2 }}>
                {joinMembers.map((member) => (
                  <Stack key={member} gap="sm">
                    <SchemaPicker
                      label={memberLabels[member]}
                      required
                      value={names[member]}
                      onChange={(it = '') => {
                        setNames({ ...names, [member]: it });
                        setFields({ ...fields, [member]: [] });
                      }}
                    />
                    <FieldsPicker
                      label={`Fields of the ${member}`}
                      schema={members[member]}
                      only={isStored}
                      value={fields[member]}
                      onChange={(ids) => setFields({ ...fields, [member]: ids })}
                    />
                  </Stack>
                ))}
              </SimpleGrid>
              {primary && secondary && (
                <JoinCondition
                  {...{ primary, secondary, outer }}
                  text={qualification}
                  onText={setQualification}
                  onOuter={setOuter}
                />
              )}
            </Stack>
          )}
          {kind !== 'copy' && (
            <Kinds
              label="Who may use it"
              options={audienceKinds}
              value={audience.kind}
              onChange={(it) => setAudience({ ...audience, kind: it })}
            />
          )}
          {kind !== 'copy' && takesGroups(audience.kind) && (
            <GroupsPicker
              label="Groups that work on every entry"
              value={audience.groups}
              onChange={(groups) => setAudience({ ...audience, groups })}
            />
          )}
          <Refused error={error} />
          <Group gap="xs" justify="flex-end">
            <Button component={Link} href={paths.admin('schemas')} variant="default">
              Cancel
            </Button>
            <Button type="submit" loading={isPending}>
              Create schema
            </Button>
          </Group>
        </Stack>
      </form>
    </Page>
  );
}
