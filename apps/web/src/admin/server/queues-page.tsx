import { Page } from '../../ui/page.js';
import { PageTabs } from '../../ui/page-tabs.js';
import { EscalationRuns } from './escalation-runs.js';
import { JobList } from './job-list.js';

export default function QueuesPage() {
  return (
    <Page title="Queues" description="The work that follows a write, and the work on a schedule. Both stay up to date.">
      <PageTabs
        tabs={[
          { value: 'jobs', label: 'Jobs', content: <JobList /> },
          { value: 'escalations', label: 'Escalation runs', content: <EscalationRuns /> },
        ]}
      />
    </Page>
  );
}
