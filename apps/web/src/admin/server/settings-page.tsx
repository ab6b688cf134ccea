import { Page } from '../../ui/page.js';
import { ServerInformation } from './server-information.js';
import { settingGroups } from './setting-groups.js';
import { SettingsForm } from './settings-form.js';

export default function SettingsPage() {
  return (
    <Page title="Settings" width="narrow" description="A saved change holds at once, on every server.">
      <SettingsForm groups={settingGroups} />
      <ServerInformation />
    </Page>
  );
}
