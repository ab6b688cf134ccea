import { Group, SegmentedControl, Text } from '@mantine/core';
import { defaultViewOf, newView } from '@redress/forms';
import { useMemo, useState } from 'react';
import { FormPreview } from '../../../entries/form-preview.js';
import { useQueryPart } from '../../../ui/page-query.js';
import { FieldPicker } from '../../../ui/pickers.js';
import { focusCanvas, type Selection } from '../canvas/arrangement.js';
import { heldSelection, SectionPanel } from '../canvas/placement.js';
import { NothingSelected, Workbench } from '../canvas/workbench.js';
import { isAutomatic, layoutIn, rearranged, viewsOf } from '../design/design.js';
import type { Designing } from '../design/use-design.js';
import { PreviewFrame } from '../preview-frame.js';
import { FieldPanel } from './field-panel.js';
import type { FormDesigning } from './form-designing.js';
import { Palette } from './palette.js';
import { ViewPicker } from './view-picker.js';

const modes = [
  { value: 'design', label: 'Design' },
  { value: 'preview', label: 'Preview' },
  { value: 'phone', label: 'Phone' },
];

function Properties({ on, chosen }: { on: FormDesigning; chosen: Selection }) {
  const { design, schema, selection, viewId } = on;
  if (typeof selection === 'object') return <SectionPanel on={on} place={selection} />;
  const field = typeof chosen === 'number' ? schema.find(chosen) : undefined;
  if (field) return <FieldPanel key={field.id} on={on} field={field} />;
  return (
    <NothingSelected>
      {isAutomatic(design, viewId) && <Text c="dimmed">This view is laid out automatically until you change it.</Text>}
    </NothingSelected>
  );
}

export function FormTab(designing: Designing) {
  const { design, schema, change } = designing;
  const [wanted, setView] = useQueryPart('view');
  const [mode, setMode] = useQueryPart('mode');
  const [linked] = useQueryPart('field');
  const [chosen, select] = useState<Selection>(schema.find(linked)?.id);

  const views = viewsOf(design);
  const view = views.find(({ id }) => String(id) === wanted) ?? defaultViewOf(schema) ?? views[0] ?? newView([], '');
  const layout = useMemo(() => layoutIn(design, view.id), [design, view.id]);
  const on: FormDesigning = {
    ...designing,
    viewId: view.id,
    layout,
    rearrange: (apply, topic) => change((it) => rearranged(it, view.id, apply), topic),
    selection: heldSelection(layout, chosen),
    select,
  };

  return (
    <>
      <Group gap="xs">
        <ViewPicker {...designing} view={view} onPick={(id) => setView(String(id))} />
        {!mode && (
          <FieldPicker
            size="xs"
            aria-label="Go to a field"
            placeholder="Go to a field"
            schema={schema}
            only={() => true}
            value={undefined}
            onChange={(id) => {
              select(id);
              focusCanvas();
            }}
          />
        )}
        <SegmentedControl
          size="xs"
          ml="auto"
          aria-label="Mode"
          data={modes}
          value={mode || 'design'}
          onChange={(next) => setMode(next === 'design' ? '' : next)}
        />
      </Group>
      {mode ? (
        <PreviewFrame phone={mode === 'phone'}>
          <FormPreview schema={schema} viewId={view.id} />
        </PreviewFrame>
      ) : (
        <Workbench on={on} palette={<Palette on={on} />}>
          <Properties on={on} chosen={chosen} />
        </Workbench>
      )}
    </>
  );
}
