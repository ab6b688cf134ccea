import { Page } from '../../ui/page.js';
import { PageTabs } from '../../ui/page-tabs.js';
import { ExportPanel } from './export-panel.js';
import { ImportPanel } from './import-panel.js';

export default function ImportPage() {
  return (
    <Page title="Import and export" description="Schemas, workflow and menus, as Remedy's .def files or as YAML.">
      <PageTabs
        tabs={[
          { value: 'import', label: 'Import', content: <ImportPanel /> },
          { value: 'export', label: 'Export', content: <ExportPanel /> },
        ]}
      />
    </Page>
  );
}
