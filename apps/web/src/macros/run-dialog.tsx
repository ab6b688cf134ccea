import { Button, Group, Modal, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { Refusal } from '@redress/model';
import {
  defaultValues,
  MacroFailure,
  resultText,
  runSteps,
  writes,
  type Macro,
  type MacroScreen,
  type StepResult,
} from '@redress/workflow';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { calls } from '../server/calls.js';
import { locale } from '../server/locale.js';
import { refresh } from '../server/queries.js';
import { identity } from '../session/session.js';
import { ask } from '../ui/dialogs.js';
import { MessageList, messagesOf, showDone, showMessages } from '../ui/messages.js';
import { pathOf } from './result-paths.js';
import { RunStepsList, type RunProgress } from './run-steps-list.js';

export interface Offer {
  readonly name: string;
  readonly macro: Macro;
  readonly given?: ReadonlyMap<string, string>;
  /** A `url` can come from anyone, so a macro that writes then waits for a click. */
  readonly from: 'button' | 'url' | 'activeLink';
}

export type Ending =
  { readonly kind: 'declined' | 'done' | 'left' } | { readonly kind: 'failed'; readonly error: Error };

const startsByItself = ({ macro, given, from }: Offer) =>
  macro.parameters.every(({ name }) => given?.has(name)) && (from === 'activeLink' || !macro.steps.some(writes));

const isShown = ({ kind }: StepResult) => kind === 'query' || kind === 'report';

function RunDialog({ offer, close }: { offer: Offer; close: (ending: Ending) => void }) {
  const { name, macro, given = new Map<string, string>(), from } = offer;
  const { login } = identity().user;
  const [, navigate] = useLocation();
  const [values, setValues] = useState(() => {
    const defaults = defaultValues(macro, login, locale());
    return new Map(macro.parameters.map((it) => [it.name, given.get(it.name) ?? defaults.get(it.name) ?? '']));
  });
  const [phase, setPhase] = useState<'asking' | 'running' | 'ended'>('asking');
  const [progress, setProgress] = useState<RunProgress>({ results: [] });
  const [failure, setFailure] = useState<Error>();
  const stopper = useRef<AbortController>(undefined);

  function succeed(results: readonly StepResult[]) {
    const last = results.at(-1);
    const path = last && isShown(last) ? pathOf(last) : undefined;
    setProgress({ results });
    setPhase('ended');
    // Earlier lists and reports can be opened only from here.
    const hasMore = results
      .slice(0, -1)
      .some((it) => it.kind === 'report' || (it.kind === 'query' && !it.isInterim && it.schema !== last?.schema));
    if (hasMore || (!path && from !== 'activeLink')) return;
    showMessages(results.flatMap(({ messages }) => messages));
    const written = results.filter((it) => !isShown(it));
    if (written.length > 0) showDone(written.map(resultText).join(' '));
    close({ kind: path ? 'left' : 'done' });
    if (path) navigate(path, { replace: from === 'url' });
  }

  function fail(thrown: unknown) {
    const error = thrown instanceof Error ? thrown : new Refusal(messagesOf(thrown));
    const { done = [], step } = error instanceof MacroFailure ? error : {};
    setProgress({ results: done, at: step, hasFailed: true });
    setFailure(error);
    // To run it again would repeat what was written.
    setPhase(done.every(isShown) ? 'asking' : 'ended');
    if (from === 'activeLink' && startsByItself(offer)) close({ kind: 'failed', error });
  }

  async function run() {
    if (stopper.current) return;
    const { signal } = (stopper.current = new AbortController());
    setFailure(undefined);
    setProgress({ results: [] });
    setPhase('running');
    const screen: MacroScreen = {
      progress: (at, entries) => setProgress(({ results }) => ({ results, at, entries })),
      show: (result) => setProgress(({ results }) => ({ results: [...results, result] })),
    };
    await runSteps({ name, macro, values, login, locale: locale(), server: calls, screen, signal }).then(succeed, fail);
    stopper.current = undefined;
    if (macro.steps.some(writes)) await refresh('listEntries', 'getEntry', 'getStatistics');
  }

  const start = useEffectEvent(() => startsByItself(offer) && run());
  useEffect(() => void start(), []);

  const leave = () =>
    close(failure ? { kind: 'failed', error: failure } : { kind: phase === 'ended' ? 'done' : 'declined' });
  const isRunning = phase === 'running';
  useWindowEvent('beforeunload', (event) => isRunning && macro.steps.some(writes) && event.preventDefault());
  return (
    <Modal
      opened
      title={name}
      size="lg"
      onClose={() => isRunning || leave()}
      withCloseButton={!isRunning}
      closeOnClickOutside={false}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          // Enter in a lone input submits a form even when it has no button to do so.
          if (phase === 'ended') leave();
          else void run();
        }}
      >
        <Stack>
          {macro.description && (
            <Text c="dimmed" className="verbatim">
              {macro.description}
            </Text>
          )}
          {macro.parameters.map((parameter, at) => {
            // What a link has filled in must be seen before it is run.
            const isSecret = /^password$/i.test(parameter.name) && !(from === 'url' && given.has(parameter.name));
            const Input = isSecret ? PasswordInput : TextInput;
            return (
              <Input
                key={parameter.name}
                label={parameter.prompt || parameter.name}
                value={values.get(parameter.name)}
                onChange={({ currentTarget }) => setValues(new Map(values).set(parameter.name, currentTarget.value))}
                readOnly={phase !== 'asking'}
                autoComplete="off"
                data-autofocus={(at === 0 && from !== 'url') || undefined}
              />
            );
          })}
          <RunStepsList
            steps={macro.steps}
            progress={progress}
            onLeave={isRunning ? undefined : () => close({ kind: 'left' })}
          />
          <MessageList
            messages={[
              ...(failure ? messagesOf(failure) : []),
              ...progress.results.flatMap(({ messages }) => messages),
            ]}
          />
          <Group justify="flex-end" gap="xs">
            <Button
              variant={phase === 'ended' ? 'filled' : 'default'}
              onClick={() => (isRunning ? stopper.current?.abort() : leave())}
            >
              {{ asking: 'Cancel', running: 'Stop', ended: 'Done' }[phase]}
            </Button>
            {phase !== 'ended' && (
              <Button
                type="submit"
                loading={isRunning}
                data-autofocus={(macro.parameters.length === 0 && from !== 'url') || undefined}
              >
                Run
              </Button>
            )}
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

/** Asks for the parameters, runs the macro, and shows how it goes. A list or a report at its end is opened. */
export const offerMacro = (offer: Offer): Promise<Ending> => ask((close) => <RunDialog offer={offer} close={close} />);
