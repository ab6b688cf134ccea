import { Button, Text } from '@mantine/core';
import { IconPlayerStopFilled } from '@tabler/icons-react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { showDone } from '../ui/messages.js';
import { useStore } from '../ui/store.js';
import { counted } from '../ui/wording.js';
import { recording, withRecorder } from './recording.js';

/** In the top bar, for as long as a macro is being recorded. */
export function RecordingSign() {
  const sofar = useStore(recording);
  const [, navigate] = useLocation();
  if (!sofar) return null;

  const stop = () =>
    withRecorder(({ stopRecording }) =>
      stopRecording() ? navigate(paths.newMacro) : showDone('Nothing was recorded.'),
    );
  const steps = counted(sofar.macro.steps.length, 'step');
  return (
    <Button color="red" size="compact-sm" flex="none" onClick={stop} aria-label={`Stop recording: ${steps}`}>
      <IconPlayerStopFilled size={14} />
      <Text span inherit ml={6} visibleFrom="sm">
        Stop recording: {steps}
      </Text>
    </Button>
  );
}
