import { Button, Code, Group, Modal, Stack, TextInput } from '@mantine/core';
import {
  parseExpression,
  parseQualification,
  peerOperandNamed,
  peerScope,
  printExpression,
  type Scope,
} from '@redress/language';
import {
  collecting,
  isStored,
  type Expression,
  type Lookup,
  type PeerLookup,
  type Qualification,
} from '@redress/model';
import { useState } from 'react';
import { ask } from '../../../ui/dialogs.js';
import { Refused } from '../../../ui/messages.js';
import { FieldPicker } from '../../../ui/pickers.js';
import { Inputs } from '../editing/clause.js';
import { QualificationInput } from './formula-inputs.js';
import { Choice } from './plain-inputs.js';
import { searchScope, useTarget } from './scopes.js';
import { ServerPicker } from './server-picker.js';
import { TargetPicker } from './target-picker.js';

interface LookupRequest {
  readonly scope: Scope;
  /** The expression as it is. If it is one look-up, the dialog starts from that. */
  readonly value: Expression | string;
  readonly canPick: boolean;
}

function lookupIn({ value, scope }: LookupRequest): Lookup | PeerLookup | undefined {
  const tree = typeof value === 'string' ? collecting([], () => parseExpression(value, scope)) : value;
  return tree?.kind === 'lookup' || tree?.kind === 'peerLookup' ? tree : undefined;
}

/** What stands between the single quotes. */
const nameTaken = ({ take }: PeerLookup): string =>
  take.kind === 'peerName' ? take.name : printExpression({ ...take, source: 'entry' }, peerScope()).slice(1, -1);

function LookupDialog({ close, ...request }: LookupRequest & { close: (text?: string) => void }) {
  const { scope, canPick } = request;
  const [start] = useState(() => lookupIn(request));
  const [name, setName] = useState(start?.schema ?? '');
  const [server, setServer] = useState(start?.kind === 'peerLookup' ? start.server : undefined);
  const [take, setTake] = useState(start?.kind === 'lookup' ? start.take : undefined);
  const [typedTake, setTypedTake] = useState(start?.kind === 'peerLookup' ? nameTaken(start) : '');
  const [where, setWhere] = useState<Qualification | string | undefined>(start?.qualification);
  const [noMatch, setNoMatch] = useState(start?.noMatch ?? 'null');
  const [multipleMatches, setMultipleMatches] = useState(start?.multipleMatches ?? 'first');
  const { data: searched, error } = useTarget(server === undefined ? name : '', scope.schema);
  const inner = server === undefined ? searched && searchScope(searched, scope.schema) : peerScope(scope);

  const text = collecting([], () => {
    if (!inner) return undefined;
    const qualification = typeof where === 'string' ? parseQualification(where, inner) : where;
    const search = { schema: name, qualification, noMatch, multipleMatches };
    if (server === undefined)
      return take && printExpression({ kind: 'lookup', take, ...search }, { ...scope, findSchema: () => searched });
    if (name.trim() === '' || typedTake.trim() === '') return undefined;
    return printExpression({ kind: 'peerLookup', server, take: peerOperandNamed(typedTake), ...search }, scope);
  });

  function chooseServer(next: string | undefined) {
    setServer(next);
    if ((next === undefined) === (server === undefined)) return;
    setName('');
    setTake(undefined);
    setWhere(undefined);
  }

  return (
    <Modal
      opened
      title="Look up a value in another entry"
      size="lg"
      closeOnClickOutside={false}
      onClose={() => close()}
    >
      <Stack gap="sm">
        <ServerPicker value={server} onChange={chooseServer} />
        {server !== undefined ? (
          <Inputs>
            <TextInput
              label="Search the schema"
              description={`As ${server} calls it.`}
              value={name}
              onChange={({ target }) => setName(target.value)}
            />
            <TextInput
              label="Take the field"
              description="Its name or id there."
              value={typedTake}
              onChange={({ target }) => setTypedTake(target.value)}
            />
          </Inputs>
        ) : (
          <Inputs>
            <TargetPicker
              label="Search the schema"
              value={name}
              onChange={(next) => {
                setName(next);
                setTake(undefined);
              }}
            />
            <FieldPicker
              label="Take the field"
              schema={searched}
              only={isStored}
              placeholder={take?.kind === 'statusHistory' ? 'A part of the status history' : undefined}
              value={take?.kind === 'field' ? take.fieldId : undefined}
              onChange={(fieldId) => setTake(fieldId ? { kind: 'field', fieldId, source: 'entry' } : undefined)}
            />
          </Inputs>
        )}
        <Refused error={error} />
        {inner && (
          <QualificationInput
            label="Of the entry where"
            description={`'Field' is a field of ${searched?.name ?? `the schema on ${server ?? ''}`}, and $Field$ one of the current entry.`}
            placeholder="Any entry"
            scope={inner}
            value={where}
            onChange={setWhere}
          />
        )}
        <Inputs>
          <Choice
            label="If none matches"
            options={[
              ['null', 'Take no value'],
              ['error', 'Stop with an error'],
            ]}
            value={noMatch}
            onChange={setNoMatch}
          />
          <Choice<Lookup['multipleMatches']>
            label="If several match"
            options={[
              ['first', 'Take the first'],
              ['null', 'Take no value'],
              ['error', 'Stop with an error'],
              ...(canPick ? [['pick', 'Let the user pick'] as const] : []),
            ]}
            value={multipleMatches}
            onChange={setMultipleMatches}
          />
        </Inputs>
        {text && (
          <Code p="xs" className="verbatim">
            {text}
          </Code>
        )}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => close()}>
            Cancel
          </Button>
          <Button disabled={!text} onClick={() => close(text)}>
            Use this look-up
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** Gives the expression's new text, or nothing if the user cancels. */
export async function askForLookup(request: LookupRequest, present: string): Promise<string | undefined> {
  const text = await ask<string | undefined>((close) => <LookupDialog {...request} close={close} />);
  return text && (lookupIn(request) ? text : appended(present, text));
}

/** What was typed stays, and is joined to the new part unless it ends in an operator already. */
export const appended = (present: string, part: string): string =>
  /(^|[-+*/%(,])\s*$/.test(present) ? present + part : `${present} + ${part}`;
