import { Alert, Badge, Button, Menu, Stack } from '@mantine/core';
import {
  chartOf,
  reportFromContent,
  reportFromQuery,
  reportToContent,
  reportToQuery,
  runReport,
  type Report,
  type ReportQuery,
  type ReportResult,
} from '@redress/forms';
import {
  collecting,
  quote,
  Refusal,
  refusal,
  secondsNow,
  type Message,
  type SavedItem,
  type Schema,
} from '@redress/model';
import { IconChevronDown, IconDeviceFloppy, IconDownload, IconPrinter, IconReportAnalytics } from '@tabler/icons-react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { lazy, memo, Suspense, useEffect } from 'react';
import { Link, useLocation } from 'wouter';
import { recordStep } from '../macros/recording.js';
import { paths, usePathPart } from '../paths.js';
import { calls } from '../server/calls.js';
import { useSchema } from '../server/definitions.js';
import { locale } from '../server/locale.js';
import { useCommands } from '../shell/commands.js';
import { ask } from '../ui/dialogs.js';
import { useLightOnPaper } from '../ui/light-on-paper.js';
import { MessageList, showDone, showFailure } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { Page } from '../ui/page.js';
import { Empty, Failure, Loaded, Loading } from '../ui/states.js';
import { counted, timeText } from '../ui/wording.js';
import { exportEntries } from './export-entries.js';
import { ReportSettings } from './report-settings.js';
import { DetailTable, SummaryTable } from './report-tables.js';
import classes from './report.module.css';
import { savedAs, SavedReportsMenu, SaveReportDialog, useSavedReports } from './saved-reports.js';

const ReportChart = lazy(async () => ({ default: (await import('./report-chart.js')).ReportChart }));

const mostEntries = 1000;

const shortened = (search: string) => (search.length > 400 ? `${search.slice(0, 400)}…` : search);

const Results = memo(function Results({ result }: { result: ReportResult }) {
  if (result.total.count === 0) {
    return (
      <Empty icon={IconReportAnalytics} title="No entries to report on">
        {result.report.qualification ? 'No entry matches the search.' : 'The schema has no entry that you may read.'}
      </Empty>
    );
  }
  const chart = chartOf(result);
  const { groupings, measures, detail } = result.report;
  return (
    <>
      <MessageList messages={result.messages} />
      {typeof chart === 'string' && (
        <Alert color="blue" py="xs" role="status" className="no-print">
          {chart}
        </Alert>
      )}
      {typeof chart === 'object' && (
        <Suspense fallback={<Loading />}>
          <ReportChart chart={chart} />
        </Suspense>
      )}
      {(!detail || groupings.length > 0 || measures.some(({ field }) => field)) && <SummaryTable result={result} />}
      {detail && <DetailTable result={result} />}
    </>
  );
});

function useReport(schema: Schema, report: Report) {
  // Another chart needs no other figures.
  const { chart, ...figures } = report;
  return useQuery({
    queryKey: ['getStatistics', 'report', schema.name, figures, locale()],
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    gcTime: 0,
    async queryFn({ signal }) {
      const result = await runReport(calls, schema, figures, { locale: locale(), mostEntries, signal });
      return { ...result, time: secondsNow() };
    },
    select: (result) => ({ ...result, report: { ...result.report, chart } }),
  });
}

interface Props {
  readonly schema: Schema;
  readonly items: readonly SavedItem[];
}

function ReportView({ schema, items, report, current }: Props & { report: Report; current: SavedItem | undefined }) {
  const [, navigate] = useLocation();
  const { data: result, error, refetch, isFetching } = useReport(schema, report);
  const shown = error ? undefined : result;
  const query = reportToQuery(report);
  const saved = { schema: schema.name, items, current };
  const isReady = shown !== undefined && !isFetching;
  const content = reportToContent(report);
  useLightOnPaper();
  useEffect(() => {
    if (isReady) recordStep({ kind: 'report', schema: schema.name, report: reportFromContent(content) });
  }, [isReady, schema.name, content]);

  /** A name alone stands for the report as it is saved, so one that is emptied still says something. */
  function show(given: ReportQuery, item = current) {
    const spelled = reportToQuery(reportFromQuery(given));
    navigate(
      paths.report(schema.name, { ...(item && { saved: item.name, owner: item.owner, stats: 'count' }), ...spelled }),
    );
  }
  async function save() {
    const item = await ask<SavedItem | undefined>((close) => (
      <SaveReportDialog {...saved} report={report} onClose={close} />
    ));
    if (!item) return;
    show(query, item);
    showDone(`Saved “${item.name}”.`);
  }
  const title = current?.name ?? 'Report';
  const toFile = () => exportEntries({ ...report, schema, columns: shown?.columns.map(({ id }) => id) });
  const summaryToFile = () =>
    import('./export-summary.js')
      .then(({ exportSummary }) => shown && exportSummary(shown, current?.name ?? `${schema.name} summary`))
      .catch(showFailure);
  useCommands([
    { label: 'Save the report', icon: IconDeviceFloppy, keys: 'mod+S', run: save },
    shown && { label: 'Print the report', icon: IconPrinter, run: () => print() },
    shown && { label: 'Export the entries', icon: IconDownload, run: toFile },
    shown && { label: 'Export the summary', icon: IconDownload, run: summaryToFile },
  ]);

  const { qualification } = shown?.report ?? {};
  const scope =
    shown &&
    `${counted(shown.total.count, 'entry', 'entries')} of ${schema.name}${qualification ? ` where ${shortened(qualification)}` : ''}, as of ${timeText(shown.time)}`;
  const actions = (
    <>
      <SavedReportsMenu {...saved} />
      <Button variant="default" leftSection={<IconPrinter size={16} />} disabled={!isReady} onClick={() => print()}>
        Print
      </Button>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button variant="default" rightSection={<IconChevronDown size={14} />} disabled={!isReady}>
            Export
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => void toFile()}>The entries…</Menu.Item>
          <Menu.Item onClick={() => void summaryToFile()}>The summary, as CSV</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      <Button onClick={() => void save()}>Save</Button>
    </>
  );
  return (
    <Page
      title={title}
      trail={[{ label: schema.name, to: paths.list(schema.name, { q: query.q }) }]}
      beside={
        current &&
        current.content !== content && (
          <Badge color="yellow" className="no-print">
            Changed
          </Badge>
        )
      }
      description={scope ?? '\u00a0'}
      actions={actions}
    >
      <ReportSettings schema={schema} report={report} onChange={(changes) => show({ ...query, ...changes })} />
      <Loaded query={{ data: shown, error, refetch }}>
        {(data) => (
          <Stack className={classes.results} aria-busy={isFetching}>
            <Results result={data} />
          </Stack>
        )}
      </Loaded>
    </Page>
  );
}

function ReportAtAddress({ schema, items }: Props) {
  const { saved, owner, ...query } = Object.fromEntries(usePageQuery().params);
  const current = savedAs(items, saved, owner);
  const faults: Message[] = [];
  const report = collecting(faults, () => {
    if (!saved || Object.keys(query).length > 0) return reportFromQuery(query);
    if (current) return reportFromContent(current.content);
    throw refusal('badRequest', `You have no report ${quote(saved)}. It may be deleted, or not shared with you.`);
  });
  if (report) return <ReportView schema={schema} items={items} report={report} current={current} />;
  const anew = (
    <Button component={Link} href={paths.report(schema.name)}>
      New report
    </Button>
  );
  return (
    <Page title="Report" trail={[{ label: schema.name, to: paths.list(schema.name) }]} actions={anew}>
      <Failure error={new Refusal(faults)} />
    </Page>
  );
}

export default function ReportPage() {
  const name = usePathPart('schema');
  const saved = useSavedReports(name);
  return (
    <Loaded query={useSchema(name)}>
      {(schema) => <Loaded query={saved}>{(items) => <ReportAtAddress schema={schema} items={items} />}</Loaded>}
    </Loaded>
  );
}
