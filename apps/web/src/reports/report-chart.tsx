import '@mantine/charts/styles.layer.css';
import { BarChart, LineChart, PieChart } from '@mantine/charts';
import { ColorSwatch, Flex, Group, Text } from '@mantine/core';
import type { Chart } from '@redress/forms';
import { locale } from '../server/locale.js';
import { Panel } from '../ui/panel.js';
import { numberText } from '../ui/wording.js';
import classes from './report.module.css';

const colours = ['indigo-5', 'orange-5', 'teal-6', 'red-6', 'blue-4', 'yellow-4', 'violet-4', 'gray-5'];
const colourAt = (at: number) => `var(--mantine-color-${colours[at] ?? 'gray-5'})`;

const shortened = (label: string) => (label.length > 20 ? `${label.slice(0, 19)}…` : label);

function Drawing({ chart: { kind, points, series, addsUp } }: { chart: Chart }) {
  if (kind === 'pie') {
    const data = points.map(({ label, values }, at) => ({ name: label, value: values[0] ?? 0, color: colourAt(at) }));
    return (
      <PieChart
        data={data}
        size={240}
        withTooltip
        tooltipDataSource="segment"
        valueFormatter={numberText}
        startAngle={90}
        endAngle={-270}
        accessibilityLayer={false}
        pieProps={{ rootTabIndex: -1 }}
      />
    );
  }
  const tallest = Math.max(
    ...points.map(({ values }) => values.reduce<number>((sum, it) => sum + Math.abs(it ?? 0), 0)),
  );
  // A label could be read as a path into the data, so series go by their places.
  const shared = {
    h: 280,
    dataKey: 'label',
    data: points.map(({ label, values }) => ({
      label,
      ...Object.fromEntries(values.map((value, at) => [`s${at}`, value])),
    })),
    series: series.map((label, at) => ({ name: `s${at}`, label, color: colourAt(at) })),
    valueFormatter: numberText,
    accessibilityLayer: false,
    xAxisProps: { tickFormatter: shortened },
    yAxisProps: {
      width: 30 + 7 * numberText(Math.ceil(tallest)).length,
      allowDecimals: !points.every(({ values }) => values.every((it) => Number.isInteger(it ?? 0))),
    },
  };
  if (kind === 'line')
    return (
      <LineChart
        {...shared}
        curveType="linear"
        withDots={points.length <= 60}
        xAxisProps={{ ...shared.xAxisProps, padding: { left: 32, right: 32 } }}
      />
    );
  return (
    <BarChart
      {...shared}
      type={addsUp ? 'stacked' : 'default'}
      maxBarWidth={56}
      barChartProps={{ stackOffset: 'sign' }}
    />
  );
}

/** What a screen reader is told in place of the drawing. */
function textOf({ title, series, points }: Chart): string {
  const spoken = points.slice(0, 12).map(({ label, values }) => {
    const parts = values.flatMap((value, at) =>
      value === null ? [] : `${series.length > 1 ? `${series[at] ?? ''} ` : ''}${numberText(value)}`,
    );
    return `${label}: ${parts.join(', ') || 'nothing'}.`;
  });
  return `${title}. ${spoken.join(' ')} The summary below has every figure.`;
}

function legendOf({ kind, series, points }: Chart): readonly string[] {
  if (kind !== 'pie') return series.length > 1 ? series : [];
  const whole = points.reduce((sum, { values }) => sum + (values[0] ?? 0), 0) || 1;
  const percent = new Intl.NumberFormat(locale().language, { style: 'percent' });
  return points.map(({ label, values }) => `${label} (${percent.format((values[0] ?? 0) / whole)})`);
}

export function ReportChart({ chart }: { chart: Chart }) {
  const isPie = chart.kind === 'pie';
  return (
    <div className={classes.chart}>
      <Panel title={chart.title} description={chart.notes.join(' ')}>
        <Flex
          direction={isPie ? 'row' : 'column'}
          wrap={isPie ? 'wrap' : undefined}
          justify="center"
          gap={isPie ? 'xl' : 'xs'}
        >
          <div role="img" aria-label={textOf(chart)} className={classes.drawing}>
            <Drawing chart={chart} />
          </div>
          <Flex direction={isPie ? 'column' : 'row'} wrap="wrap" justify="center" columnGap="md" rowGap={6}>
            {legendOf(chart).map((label, at) => (
              <Group key={at} gap={6} wrap="nowrap">
                <ColorSwatch color={colourAt(at)} size={10} withShadow={false} />
                <Text size="xs" className="verbatim">
                  {label}
                </Text>
              </Group>
            ))}
          </Flex>
        </Flex>
      </Panel>
    </div>
  );
}
