import { Input, SegmentedControl, Select, SimpleGrid, Switch, Text, useMantineColorScheme } from '@mantine/core';
import { secondsNow } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { desktopNotices, turnDesktopNotices } from '../notifier/desktop-notices.js';
import { refresh } from '../server/queries.js';
import { useIdentity } from '../session/session.js';
import { Refused } from '../ui/messages.js';
import { Page } from '../ui/page.js';
import { Panel } from '../ui/panel.js';
import { useStore } from '../ui/store.js';
import { timeText } from '../ui/wording.js';
import { PasswordForm } from './password-form.js';
import { preferences, savePreferences, type Preferences } from './preferences.js';

const schemes = [
  { value: 'auto', label: 'As the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

const languageNames = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });
const languages =
  'cs da de de-CH en-AU en-CA en-GB en-IN en-US es fi fr fr-CA it ja ko nb nl pl pt pt-BR ru sv tr uk zh'
    .split(' ')
    .map((value) => ({ value, label: languageNames.of(value) ?? value }))
    .sort((a, b) => a.label.localeCompare(b.label));
const zones = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])];

const desktopHints = {
  on: 'They appear while this tab is in the background.',
  off: 'They appear while this tab is in the background.',
  blocked: 'This browser has blocked them for this site.',
  unavailable: 'Browsers allow them only over HTTPS, or on this machine.',
};

function ThisBrowser() {
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  const desktop = useStore(desktopNotices);
  return (
    <Panel title="In this browser">
      <Input.Wrapper label="Theme" labelElement="div">
        <div>
          <SegmentedControl aria-label="Theme" data={[...schemes]} value={colorScheme} onChange={setColorScheme} />
        </div>
      </Input.Wrapper>
      <Switch
        label="Desktop notifications"
        description={desktopHints[desktop]}
        checked={desktop === 'on'}
        disabled={desktop === 'blocked' || desktop === 'unavailable'}
        onChange={({ target }) => void turnDesktopNotices(target.checked)}
      />
    </Panel>
  );
}

function Dates() {
  const chosen = useStore(preferences);
  const saving = useMutation({
    mutationFn: (changes: Preferences) => savePreferences({ ...chosen, ...changes }),
    onSuccess: () => refresh(),
  });
  const shared = { searchable: true, clearable: true, placeholder: 'As the browser', allowDeselect: false };
  return (
    <Panel title="Dates and numbers">
      <SimpleGrid cols={{ base: 1, xs: 2 }}>
        <Select
          {...shared}
          label="Time zone"
          data={zones}
          value={chosen.zone ?? null}
          onChange={(zone) => saving.mutate({ zone: zone ?? undefined })}
        />
        <Select
          {...shared}
          label="Language and region"
          data={languages}
          value={chosen.language ?? null}
          onChange={(language) => saving.mutate({ language: language ?? undefined })}
        />
      </SimpleGrid>
      <Text c="dimmed">It is now {timeText(secondsNow())}.</Text>
      <Refused error={saving.error} />
    </Panel>
  );
}

export default function PreferencesPage() {
  const { login, fullName, email, guest } = useIdentity().user;
  return (
    <Page
      title="Preferences"
      width="narrow"
      description={[...new Set([fullName, login, email])].filter(Boolean).join(' · ')}
    >
      <ThisBrowser />
      {!guest && <Dates />}
      {!guest && <PasswordForm login={login} />}
    </Page>
  );
}
