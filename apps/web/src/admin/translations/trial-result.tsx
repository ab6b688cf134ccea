import { Alert, Stack, Table, Text, Title } from '@mantine/core';
import type { TranslationMatch, Value } from '@redress/model';
import { IconAlertTriangle, IconCircleCheck, IconCircleOff } from '@tabler/icons-react';
import { ValueText } from '../../fields/value-text.js';
import { useSchema } from '../../server/definitions.js';
import { InPortions } from '../../ui/in-portions.js';
import { MessageList, Refused } from '../../ui/messages.js';
import { Loading } from '../../ui/states.js';
import { DefinitionLink } from '../definition-link.js';
import type { Trial } from './trials.js';

type Tried = NonNullable<Trial['data']>;

function verdictOn({ match, passed, own, lacksSchema }: Tried) {
  const ownReason = passed.find(({ translation }) => translation === own)?.reason;
  if (ownReason) return { met: false, title: 'This translation does not match', text: ownReason };
  if (!match) return { met: false, title: 'No translation matches', text: 'The event would only be counted.' };
  const link = <DefinitionLink kind="translation" name={match.translation} inherit c="inherit" underline="always" />;
  if (own !== undefined && match.translation !== own) {
    return {
      met: false,
      title: 'This translation is not reached',
      text: <>{link} comes earlier, and takes the event.</>,
    };
  }
  const deeds = {
    create: `It makes an entry in ${match.schema}, unless its key has an open one.`,
    clear: `It clears the open entry in ${match.schema} that has its key.`,
    ignore: lacksSchema ? 'Choose a schema to see the entry.' : 'It ignores the event.',
  };
  return {
    met: true,
    title: <>{own === undefined ? link : 'This translation'} matches</>,
    text: deeds[match.action],
  };
}

function Values({ title, schema, values }: { title: string; schema: string; values: ReadonlyMap<string, Value> }) {
  const fields = useSchema(schema).data;
  if (values.size === 0) return null;
  return (
    <div>
      <Title order={3}>{title}</Title>
      <Table aria-label={title} layout="fixed" horizontalSpacing={0} verticalSpacing={4} borderColor="var(--line)">
        <Table.Tbody>
          {[...values].map(([name, value]) => (
            <Table.Tr key={name} className="verbatim" style={{ verticalAlign: 'top' }}>
              <Table.Th scope="row" w="42%" pr="xs" fw={400} c="dimmed">
                {name}
              </Table.Th>
              <Table.Td>{value ? <ValueText value={value} field={fields?.find(name)} /> : <i>Emptied</i>}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

const Effect = ({ match: { action, schema, key, values, repeatValues, adjustments } }: { match: TranslationMatch }) => (
  <>
    <Values title={action === 'create' ? 'The new entry' : 'The cleared entry'} schema={schema} values={values} />
    <Values title="A repeat sets" schema={schema} values={repeatValues} />
    {adjustments.length > 0 && (
      <Alert color="yellow" icon={<IconAlertTriangle size={18} />} py="xs" role="note">
        <Text className="verbatim">{adjustments.join('\n')}</Text>
      </Alert>
    )}
    {action !== 'ignore' && (
      <div>
        <Title order={3}>Its key</Title>
        <Text size="xs" ff="monospace" className="verbatim">
          {key || 'Empty'}
        </Text>
      </div>
    )}
  </>
);

function Outcome({ tried, withPassed }: { tried: Tried; withPassed: boolean }) {
  const { met, title, text } = verdictOn(tried);
  const Icon = met ? IconCircleCheck : IconCircleOff;
  const passed = withPassed ? tried.passed.filter(({ translation }) => translation !== tried.own) : [];
  const { match } = tried;
  return (
    <>
      <Alert
        role="status"
        color={met ? 'green' : 'yellow'}
        icon={<Icon size={18} />}
        title={title}
        py="xs"
        className="verbatim"
      >
        {text}
      </Alert>
      <MessageList messages={tried.messages} />
      {match && <Effect match={match} />}
      {passed.length > 0 && (
        <Stack gap={4}>
          <Title order={3}>Passed over</Title>
          <InPortions items={passed} size={5}>
            {(shown) =>
              shown.map(({ translation, reason }) => (
                <div key={translation}>
                  <DefinitionLink kind="translation" name={translation} fw={400} />
                  <Text size="xs" c="dimmed" className="verbatim">
                    {reason}
                  </Text>
                </div>
              ))
            }
          </InPortions>
        </Stack>
      )}
    </>
  );
}

/** `withPassed` adds why each earlier translation does not match. */
export function TrialResult({ trial: { data, error, isBehind }, withPassed }: { trial: Trial; withPassed: boolean }) {
  if (!data && !error) return <Loading />;
  return (
    <Stack gap="sm" aria-busy={isBehind}>
      {error ? <Refused error={error} /> : data && <Outcome tried={data} withPassed={withPassed} />}
    </Stack>
  );
}
