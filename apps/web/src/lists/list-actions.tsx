import { ActionIcon, Button, Menu } from '@mantine/core';
import { IconChartBar, IconDots, IconDownload, IconEdit, IconPlus, IconUpload } from '@tabler/icons-react';
import { Link, useLocation } from 'wouter';
import { paths } from '../paths.js';
import { useCommands } from '../shell/commands.js';
import { showFailure } from '../ui/messages.js';
import { sortText } from './criteria.js';
import type { ListState } from './list-state.js';
import { maySubmit } from './may-submit.js';
import { withoutWeight } from './weight.js';

interface ListActionsProps {
  readonly list: ListState;
  /** Unset if there is nothing that the user could modify. */
  readonly onModifyAll: (() => unknown) | undefined;
}

/** Where a list leads: a new entry, a report, and data in and out. */
export function ListActions({ list, onModifyAll }: ListActionsProps) {
  const { schema, rights, qualification, columns } = list;
  const sort = withoutWeight(list.sort);
  const [, navigate] = useLocation();
  const [submits, isValid] = [maySubmit(schema, rights.rights), qualification !== undefined];
  const report = paths.report(schema.name, { q: qualification, columns: columns.join(), sort: sortText(sort) });
  const importing = paths.dataImport({ schema: schema.name });

  async function exportList() {
    const { exportEntries } = await import('../reports/export-entries.js');
    await exportEntries({ schema: schema.name, qualification, columns, sort });
  }

  const more = [
    onModifyAll && { label: 'Modify all matches', icon: IconEdit, run: onModifyAll },
    isValid && { label: 'Export', icon: IconDownload, run: () => exportList().catch(showFailure) },
    submits && schema.isRegular && { label: 'Import', icon: IconUpload, run: () => navigate(importing) },
  ].filter((command) => typeof command === 'object');
  useCommands([
    submits && { label: 'New entry', icon: IconPlus, keys: 'N', run: () => navigate(paths.submit(schema.name)) },
    isValid && { label: 'Report on this list', icon: IconChartBar, run: () => navigate(report) },
    ...more,
  ]);

  return (
    <>
      <Menu position="bottom-end">
        <Menu.Target>
          <ActionIcon variant="default" size={36} aria-label="More actions" disabled={more.length === 0}>
            <IconDots size={18} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          {more.map(({ label, icon: Icon, run }) => (
            <Menu.Item key={label} leftSection={<Icon size={16} />} onClick={() => void run()}>
              {label}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      {isValid && (
        <Button component={Link} href={report} variant="default" leftSection={<IconChartBar size={16} />}>
          Report
        </Button>
      )}
      {submits && (
        <Button component={Link} href={paths.submit(schema.name)} leftSection={<IconPlus size={16} />}>
          New entry
        </Button>
      )}
    </>
  );
}
