import { Button, Code, Group, Modal, Stack } from '@mantine/core';
import { parseExpression, parseQualification, printExpression, type Scope } from '@redress/language';
import { collecting, isStored, type Expression, type Lookup, type Qualification } from '@redress/model';
import { useState } from 'react';
import { ask } from '../../../ui/dialogs.js';
import { Refused } from '../../../ui/messages.js';
import { FieldPicker } from '../../../ui/pickers.js';
import { Inputs } from '../editing/clause.js';
import { QualificationInput } from './formula-inputs.js';
import { Choice } from './plain-inputs.js';
import { searchScope, useTarget } from './scopes.js';
import { TargetPicker } from './target-picker.js';

interface LookupRequest {
  readonly scope: Scope;
  /** The expression as it is. If it is one look-up, the dialog starts from that. */
  readonly value: Expression | string;
  readonly canPick: boolean;
}

function lookupIn({ value, scope }: LookupRequest): Lookup | undefined {
  const tree = typeof value === 'string' ? collecting([], () => parseExpression(value, scope)) : value;
  return tree?.kind === 'lookup' ? tree : undefined;
}

function LookupDialog({ close, ...request }: LookupRequest & { close: (text?: string) => void }) {
  const { scope, canPick } = request;
  const [start] = useState(() => lookupIn(request));
  const [name, setName] = useState(start?.schema ?? '');
  const [take, setTake] = useState(start?.take);
  const [where, setWhere] = useState<Qualification | string | undefined>(start?.qualification);
  const [noMatch, setNoMatch] = useState(start?.noMatch ?? 'null');
  const [multipleMatches, setMultipleMatches] = useState(start?.multipleMatches ?? 'first');
  const { data: searched, error } = useTarget(name, scope.schema);

  const text = collecting([], () => {
    if (!searched || !take) return undefined;
    const qualification =
      typeof where === 'string' ? parseQualification(where, searchScope(searched, scope.schema)) : where;
    const lookup: Lookup = { kind: 'lookup', schema: name, take, qualification, noMatch, multipleMatches };
    return printExpression(lookup, { ...scope, findSchema: () => searched });
  });

  return (
    <Modal
      opened
      title="Look up a value in another entry"
      size="lg"
      closeOnClickOutside={false}
      onClose={() => close()}
    >
      <Stack gap="sm">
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
        <Refused error={error} />
        {searched && (
          <QualificationInput
            label="Of the entry where"
            description={`'Field' is a field of ${searched.name}, and $Field$ one of the current entry.`}
            placeholder="Any entry"
            scope={searchScope(searched, scope.schema)}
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
