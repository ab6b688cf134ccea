import { AreaChart } from '@mantine/charts';
import '@mantine/charts/styles.layer.css';
import { Group, Text } from '@mantine/core';
import { locale } from '../../server/locale.js';
import { Frame } from '../../ui/frame.js';
import { figureText } from '../figures.js';
import { seriesOf, type Measure, type Sample } from './rates.js';

export interface Chart {
  readonly title: string;
  readonly unit: string;
  /** Its values are whole numbers, which hold until the next. */
  readonly stepped?: boolean;
  readonly lines: Readonly<Record<string, Measure>>;
}

const colors = ['indigo', 'teal', 'orange'];
/** So that lines differ by more than colour. */
const dashes = [undefined, '6 3', '2 3'];
const tickSeconds = [1, 2, 5, 10, 15, 30, 60, 120, 180];

const clockText = (ms: number) => new Date(ms).toLocaleTimeString('en-GB', { timeZone: locale().zone });

/** Round times, which stay where they are as samples come in. */
function ticksBetween(start: number, end: number): number[] {
  const step = 1000 * (tickSeconds.find((seconds) => seconds * 4000 >= end - start) ?? 300);
  const first = Math.ceil(start / step) * step;
  return Array.from({ length: Math.floor((end - first) / step) + 1 }, (_, at) => first + at * step);
}

/** The top of an axis, whose half is a round number too. */
function roundAbove(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, most)));
  return power * ([2, 4, 6, 8].find((factor) => factor * power > most) ?? 10);
}

export function RateChart({ chart, samples }: { chart: Chart; samples: readonly Sample[] }) {
  const lines = Object.entries(chart.lines).map(([name, measure], at) => ({
    name,
    color: `var(--mantine-color-${colors[at] ?? 'gray'}-5)`,
    strokeDasharray: dashes[at],
    values: seriesOf(samples, measure),
  }));
  const data = samples.map(({ time }, at) => ({
    time,
    ...Object.fromEntries(lines.map(({ name, values }) => [name, values[at]])),
  }));
  const [start, end] = [samples[0]?.time ?? 0, samples.at(-1)?.time ?? 0];
  const top = roundAbove(Math.max(...lines.flatMap(({ values }) => values.map(Number))));

  return (
    <Frame title={chart.title} description={chart.unit} padded>
      <AreaChart
        h={150}
        data={data}
        dataKey="time"
        series={lines.map(({ name, color, strokeDasharray }) => ({ name, color, strokeDasharray }))}
        curveType={chart.stepped ? 'stepAfter' : 'monotone'}
        withDots={false}
        fillOpacity={0.25}
        tickLine="none"
        gridColor="var(--line)"
        valueFormatter={figureText}
        xAxisProps={{ type: 'number', domain: [start, end], ticks: ticksBetween(start, end), tickFormatter: clockText }}
        yAxisProps={{ width: 44, domain: [0, top], ticks: [0, top / 2, top], interval: 0 }}
        tooltipProps={{ labelFormatter: (time) => clockText(Number(time)) }}
        areaChartProps={{ title: `${chart.title} over time`, margin: { top: 8, right: 8 } }}
      />
      <Group gap="2px 16px" mt="xs">
        {lines.map(({ name, color, strokeDasharray, values }) => {
          const latest = values.at(-1) ?? null;
          return (
            <Group key={name} gap={6}>
              <svg width={16} height={2} aria-hidden>
                <path d="M0 1h16" stroke={color} strokeWidth={2} strokeDasharray={strokeDasharray} />
              </svg>
              <Text size="xs" c="dimmed">
                {name}
              </Text>
              <Text size="xs" fw={600}>
                {latest === null ? '–' : figureText(latest)}
              </Text>
            </Group>
          );
        })}
      </Group>
    </Frame>
  );
}
