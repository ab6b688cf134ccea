import { Autocomplete, Input, Select, SimpleGrid, TextInput } from '@mantine/core';
import { bindingTypes, type Alert, type Label, type NetworkEvent, type Trap } from '@redress/model';
import { Choice } from '../workflow/inputs/plain-inputs.js';
import { AddButton, Row, RowList } from '../workflow/inputs/row-list.js';
import { setSample } from './samples.js';

const standardTraps = ['coldStart', 'warmStart', 'linkDown', 'linkUp', 'authenticationFailure', 'egpNeighborLoss'];

const typed = (value: string, onChange: (value: string) => void) => ({
  size: 'xs',
  spellCheck: false,
  value,
  onChange: ({ target }: { target: HTMLInputElement }) => onChange(target.value),
});

const Source = ({ event }: { event: NetworkEvent }) => (
  <TextInput label="Source" {...typed(event.source, (source) => setSample({ ...event, source }))} />
);

const TrapInputs = ({ trap }: { trap: Trap }) => (
  <>
    <SimpleGrid cols={2} spacing="xs">
      <Autocomplete
        size="xs"
        label="Trap"
        placeholder="A name or an OID"
        data={standardTraps}
        filter={({ options }) => options}
        value={trap.oid}
        onChange={(oid) => setSample({ ...trap, oid })}
      />
      <Source event={trap} />
    </SimpleGrid>
    <TextInput
      label="Enterprise"
      placeholder="The one that follows from the trap"
      {...typed(trap.enterprise, (enterprise) => setSample({ ...trap, enterprise }))}
    />
    <Input.Wrapper size="xs" label="Bindings" labelElement="div">
      <RowList
        items={trap.bindings}
        onChange={(bindings) => setSample({ ...trap, bindings })}
        noun="binding"
        adder={(add) => <AddButton onClick={() => add({ oid: '', type: 'text', value: '' })}>Add a binding</AddButton>}
      >
        {({ item, name, change, controls }) => (
          <Row controls={controls}>
            <TextInput
              aria-label={`OID of ${name}`}
              placeholder="OID"
              flex="1 1 100%"
              {...typed(item.oid, (oid) => change({ ...item, oid }))}
            />
            <Select
              aria-label={`Type of ${name}`}
              size="xs"
              w={110}
              allowDeselect={false}
              data={bindingTypes}
              value={item.type}
              onChange={(type) => type && change({ ...item, type })}
            />
            <TextInput
              aria-label={`Value of ${name}`}
              placeholder="Value"
              flex="1 1 100px"
              {...typed(item.value, (value) => change({ ...item, value }))}
            />
          </Row>
        )}
      </RowList>
    </Input.Wrapper>
  </>
);

interface LabelsProps {
  readonly label: string;
  readonly noun: 'label' | 'annotation';
  readonly value: readonly Label[];
  readonly onChange: (value: Label[]) => void;
}

const Labels = ({ label, noun, value, onChange }: LabelsProps) => (
  <Input.Wrapper size="xs" label={label} labelElement="div">
    <RowList
      items={value}
      onChange={onChange}
      noun={noun}
      adder={(add) => (
        <AddButton onClick={() => add({ name: '', value: '' })}>
          Add {noun === 'label' ? 'a' : 'an'} {noun}
        </AddButton>
      )}
    >
      {({ item, name, change, controls }) => (
        <Row controls={controls}>
          <TextInput
            aria-label={`Name of ${name}`}
            placeholder="Name"
            flex="1 1 80px"
            {...typed(item.name, (text) => change({ ...item, name: text }))}
          />
          <TextInput
            aria-label={`Value of ${name}`}
            placeholder="Value"
            flex="3 1 120px"
            {...typed(item.value, (text) => change({ ...item, value: text }))}
          />
        </Row>
      )}
    </RowList>
  </Input.Wrapper>
);

const AlertInputs = ({ alert }: { alert: Alert }) => (
  <>
    <SimpleGrid cols={2} spacing="xs">
      <Choice
        size="xs"
        label="Status"
        options={[
          ['firing', 'firing'],
          ['resolved', 'resolved'],
        ]}
        value={alert.status}
        onChange={(status) => setSample({ ...alert, status })}
      />
      <Source event={alert} />
    </SimpleGrid>
    <Labels label="Labels" noun="label" value={alert.labels} onChange={(labels) => setSample({ ...alert, labels })} />
    <Labels
      label="Annotations"
      noun="annotation"
      value={alert.annotations}
      onChange={(annotations) => setSample({ ...alert, annotations })}
    />
  </>
);

export const SampleInputs = ({ sample }: { sample: NetworkEvent }) =>
  sample.kind === 'trap' ? <TrapInputs trap={sample} /> : <AlertInputs alert={sample} />;
