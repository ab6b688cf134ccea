import { Anchor, Badge, Button, FileButton, Group, Paper, Stack, Table, Text, TextInput } from '@mantine/core';
import { Refusal, type SavedItem } from '@redress/model';
import { macroTextIn, remedyMacroName, stepTitle } from '@redress/workflow';
import { IconFileUpload, IconPlayerPlay, IconPlayerRecordFilled, IconPlus, IconSearch } from '@tabler/icons-react';
import { useRef } from 'react';
import { Link, useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useIdentity } from '../session/session.js';
import { useCommands } from '../shell/commands.js';
import { showDone, showFailure } from '../ui/messages.js';
import { useQueryPart } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { useStore } from '../ui/store.js';
import { setDraft, type Draft } from './draft.js';
import { MacroMenu } from './macro-menu.js';
import { startRecording } from './recorder.js';
import { recording } from './recording.js';
import { offerMacro } from './run-dialog.js';
import { readMacro, useMacros } from './saved-macros.js';

function MacroRow({ item }: { item: SavedItem }) {
  const { name, owner, groups, content } = item;
  const isOwn = owner === useIdentity().user.login;
  const macro = readMacro(content);
  const isFaulty = macro instanceof Refusal;
  return (
    <Table.Tr>
      <Table.Td>
        <Group gap="xs">
          <Anchor
            component={Link}
            href={paths.macro(name, { owner: isOwn ? undefined : owner })}
            fw={500}
            className="verbatim"
          >
            {name}
          </Anchor>
          {groups.length > 0 && <Badge color="gray">{isOwn ? 'Shared' : `Shared by ${owner}`}</Badge>}
          {isFaulty && <Badge color="red">Has faults</Badge>}
        </Group>
        <Text size="xs" c="dimmed" lineClamp={2} className="verbatim">
          {isFaulty ? macro.message : macro.description || macro.steps.map(stepTitle).join(' → ')}
        </Text>
      </Table.Td>
      <Table.Td w={1}>
        <Group gap={4} wrap="nowrap">
          {!isFaulty && (
            <Button
              variant="default"
              size="xs"
              flex="none"
              leftSection={<IconPlayerPlay size={14} />}
              aria-label={`Run ${name}`}
              onClick={() => void offerMacro({ name, macro, from: 'button' })}
            >
              Run
            </Button>
          )}
          <MacroMenu item={item} />
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

async function draftIn(file: File): Promise<Draft> {
  const text = macroTextIn(new Uint8Array(await file.arrayBuffer()));
  return { name: remedyMacroName(text) ?? file.name.replace(/\.\w+$/, ''), text };
}

export default function MacrosPage() {
  const macros = useMacros();
  const [, navigate] = useLocation();
  const [sought, setSought] = useQueryPart('find');
  const isRecording = useStore(recording) !== undefined;
  const searchBox = useRef<HTMLInputElement>(null);

  function create(draft?: Draft) {
    setDraft(draft);
    navigate(paths.newMacro);
  }
  function record() {
    startRecording();
    showDone('Recording. Search, submit, modify and report as usual, and then stop it in the top bar.');
  }
  useCommands([
    { label: 'New macro', icon: IconPlus, keys: 'N', run: () => create() },
    !isRecording && { label: 'Record a macro', icon: IconPlayerRecordFilled, run: record },
    { label: 'Find a macro', icon: IconSearch, keys: '/', run: () => searchBox.current?.focus() },
  ]);

  const actions = (
    <>
      <FileButton accept=".macro,.arq" onChange={(file) => void (file && draftIn(file).then(create, showFailure))}>
        {(props) => (
          <Button {...props} variant="default" leftSection={<IconFileUpload size={16} />}>
            Open a file
          </Button>
        )}
      </FileButton>
      <Button
        variant="default"
        leftSection={<IconPlayerRecordFilled size={16} />}
        disabled={isRecording}
        onClick={record}
      >
        Record
      </Button>
      <Button leftSection={<IconPlus size={16} />} onClick={() => create()}>
        New macro
      </Button>
    </>
  );
  return (
    <Page title="Macros" description="Searches, changes and reports that you can run again." actions={actions}>
      <Loaded query={macros}>
        {(all) => {
          const shown = all.filter(({ name, content }) =>
            `${name}\n${content}`.toLowerCase().includes(sought.toLowerCase()),
          );
          return all.length === 0 ? (
            <Empty icon={IconPlayerPlay} title="You have no macros yet">
              Record one while you work, or put its steps together.
            </Empty>
          ) : (
            <Stack gap="sm">
              <TextInput
                ref={searchBox}
                aria-label="Find a macro"
                placeholder="Find a macro"
                leftSection={<IconSearch size={16} />}
                maw={320}
                value={sought}
                onChange={({ currentTarget: { value } }) => setSought(value)}
              />
              {shown.length === 0 ? (
                <Empty icon={IconSearch} title="No macro matches" />
              ) : (
                <Paper withBorder>
                  <Table verticalSpacing="sm" horizontalSpacing="md" aria-label="Macros">
                    <Table.Tbody>
                      {shown.map((item) => (
                        <MacroRow key={`${item.owner}\n${item.name}`} item={item} />
                      ))}
                    </Table.Tbody>
                  </Table>
                </Paper>
              )}
            </Stack>
          );
        }}
      </Loaded>
    </Page>
  );
}
