import { Divider, SegmentedControl, Stack } from '@mantine/core';
import type { NetworkEvent } from '@redress/model';
import { Frame } from '../../ui/frame.js';
import type { AsideProps } from '../workflow/editing/kind-pages.js';
import { SampleInputs } from './sample-inputs.js';
import { SampleSources } from './sample-sources.js';
import { chooseSampleKind, useSample } from './samples.js';
import classes from './trial-panel.module.css';
import { TrialResult } from './trial-result.js';
import { useTrial, type Trial } from './trials.js';

interface TrialPanelProps {
  readonly sample: NetworkEvent;
  readonly trial: Trial;
  /** Beside an editor, whose translation decides the kind of the sample. */
  readonly ofDraft?: boolean;
}

export const TrialPanel = ({ sample, trial, ofDraft = false }: TrialPanelProps) => (
  <Frame
    title={`Try a sample ${ofDraft ? sample.kind : 'event'}`}
    description="Nothing is saved or made."
    actions={<SampleSources only={ofDraft ? sample.kind : undefined} source={sample.source} />}
    padded
  >
    <Stack gap="xs">
      {!ofDraft && (
        <SegmentedControl
          size="xs"
          aria-label="Kind of the sample"
          data={[
            { value: 'trap', label: 'Trap' },
            { value: 'alert', label: 'Alert' },
          ]}
          value={sample.kind}
          onChange={(kind) => chooseSampleKind(kind === 'trap' ? 'trap' : 'alert')}
        />
      )}
      <Stack gap="xs" className={classes.sample}>
        <SampleInputs sample={sample} />
      </Stack>
      <Divider color="var(--line)" />
      <TrialResult trial={trial} withPassed={ofDraft} />
    </Stack>
  </Frame>
);

export function DraftTrial({ draft, stored }: AsideProps<'translation'>) {
  const sample = useSample(draft.event);
  return <TrialPanel ofDraft sample={sample} trial={useTrial(sample, draft, stored?.name)} />;
}
