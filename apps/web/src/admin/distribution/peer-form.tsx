import { Switch, Textarea, TextInput } from '@mantine/core';
import type { OpenSchema, PeerTls } from '@redress/model';
import { useCall } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { SchemaPicker } from '../../ui/pickers.js';
import type { Drafts } from '../workflow/drafts.js';
import { Clause, Inputs } from '../workflow/editing/clause.js';
import type { FormProps } from '../workflow/editing/kind-pages.js';
import { Choice } from '../workflow/inputs/plain-inputs.js';
import { AddButton, Row, RowList } from '../workflow/inputs/row-list.js';

/** For a textarea that takes a certificate or a key. */
export const pemInput = {
  rows: 4,
  resize: 'vertical',
  spellCheck: false,
  autoComplete: 'off',
  styles: { input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 'var(--mantine-font-size-xs)' } },
} as const;

const TlsInputs = ({ draft: tls, change }: FormProps<PeerTls>) => (
  <>
    <Switch
      label="Call it over TLS"
      description={!tls.enabled && 'Without TLS, entries and credentials cross the network as they are.'}
      checked={tls.enabled}
      onChange={({ target }) => change({ enabled: target.checked })}
    />
    {tls.enabled && (
      <>
        <TextInput
          label="Name in its certificate"
          placeholder="The host of its address"
          value={tls.serverName}
          onChange={({ target }) => change({ serverName: target.value.trim() })}
        />
        <Inputs>
          <Textarea
            {...pemInput}
            label="Authorities to trust"
            description="PEM certificates. Empty trusts those of the system."
            value={tls.authorities}
            onChange={({ target }) => change({ authorities: target.value })}
          />
          <Textarea
            {...pemInput}
            label="Client certificate"
            description="PEM, if it asks for one. The key goes under Credentials."
            value={tls.clientCertificate}
            onChange={({ target }) => change({ clientCertificate: target.value })}
          />
        </Inputs>
      </>
    )}
  </>
);

const OpenSchemas = ({ value, onChange }: { value: readonly OpenSchema[]; onChange: (it: OpenSchema[]) => void }) => (
  <RowList
    items={value}
    onChange={onChange}
    noun="open schema"
    adder={(add) => <AddButton onClick={() => add({ schema: '', access: 'read' })}>Open a schema</AddButton>}
  >
    {({ item, name, change, controls }) => (
      <Row controls={controls}>
        <SchemaPicker
          aria-label={capitalised(name)}
          placeholder="Schema"
          flex="1 1 200px"
          value={item.schema}
          onChange={(schema = '') => change({ ...item, schema })}
        />
        <Choice
          aria-label={`Access to ${name}`}
          flex="1 1 200px"
          options={[
            ['read', 'Look-ups and menus'],
            ['write', 'Transfers too'],
          ]}
          value={item.access}
          onChange={(access) => change({ ...item, access })}
        />
      </Row>
    )}
  </RowList>
);

export function PeerForm({ draft, change }: FormProps<Drafts['peer']>) {
  const serverName = useCall('getSettings', {}).data?.settings.serverName;
  return (
    <>
      <Clause title="We call it">
        <Inputs>
          <TextInput
            label="Address"
            description="The gRPC port of its gateway. Empty if only it calls us."
            placeholder="paris.example.com:8009"
            spellCheck={false}
            value={draft.address}
            onChange={({ target }) => change({ address: target.value.trim() })}
          />
          <TextInput
            label="It knows us as"
            description="The name of its peer for this install, if not our server name."
            placeholder={serverName}
            value={draft.knownAs}
            onChange={({ target }) => change({ knownAs: target.value })}
          />
        </Inputs>
        <TlsInputs draft={draft.tls} change={(more) => change({ tls: { ...draft.tls, ...more } })} />
      </Clause>
      <Clause title="It may use" hint="It can reach no other schema. Updates and returns count as transfers">
        <OpenSchemas value={draft.openSchemas} onChange={(openSchemas) => change({ openSchemas })} />
        <TextInput
          label="It reads as the user"
          description="Its look-ups and menus see only what this user may."
          placeholder="Nobody: it sees all fields but passwords"
          autoComplete="off"
          value={draft.user}
          onChange={({ target }) => change({ user: target.value })}
        />
      </Clause>
    </>
  );
}
