import { Checkbox, Code, Text, TextInput } from '@mantine/core';
import { AssignmentList } from '../inputs/assignment-list.js';
import { ExpressionInput } from '../inputs/expression-input.js';
import { TemplateInput } from '../inputs/formula-inputs.js';
import type { ActionProps, WrittenAction } from './action-kinds.js';
import { CallGuideEditor, GotoLabelEditor } from './guide-actions.js';
import { MessageEditor, NotifyEditor, WebhookEditor } from './telling-actions.js';
import { OpenWindowEditor, PushFieldsEditor, ServiceEditor } from './reaching-actions.js';
import { ChangeFieldEditor, MacroEditor } from './window-actions.js';

/** The inputs of one action. */
export function ActionEditor({ action, onChange, place }: ActionProps<WrittenAction['kind']>) {
  const { schema, kind } = place;
  const inWindow = kind === 'activeLink';
  const shared = { onChange, place };

  switch (action.kind) {
    case 'message':
      return <MessageEditor action={action} {...shared} />;
    case 'notify':
      return <NotifyEditor action={action} {...shared} />;
    case 'webhook':
      return <WebhookEditor action={action} {...shared} />;
    case 'pushFields':
      return <PushFieldsEditor action={action} {...shared} />;
    case 'service':
      return <ServiceEditor action={action} {...shared} />;
    case 'openWindow':
      return <OpenWindowEditor action={action} {...shared} />;
    case 'changeField':
      return <ChangeFieldEditor action={action} {...shared} />;
    case 'macro':
      return <MacroEditor action={action} {...shared} />;
    case 'callGuide':
      return <CallGuideEditor action={action} {...shared} />;
    case 'gotoLabel':
      return <GotoLabelEditor action={action} {...shared} />;
    case 'setFields':
      return (
        <AssignmentList
          target={schema}
          source={schema}
          canPick={inWindow}
          value={action.assignments}
          onChange={(assignments) => onChange({ ...action, assignments })}
        />
      );
    case 'runProcess':
      return (
        <TemplateInput
          label="Command"
          description={
            inWindow
              ? 'A URL opens in the browser. A program runs on the server, if the operator allows it.'
              : 'A program that the operator allows, run after the commit, or a command such as Application-Delete-Entry.'
          }
          schema={schema}
          value={action.command}
          onChange={(command) => onChange({ ...action, command })}
        />
      );
    case 'directSql':
      return (
        <TemplateInput
          label="Statement"
          description="Each $Field$ goes in as a value, never as SQL."
          multiline
          schema={schema}
          value={action.sql}
          onChange={(sql) => onChange({ ...action, sql })}
        />
      );
    case 'log':
      return (
        <TextInput
          label="File"
          description="In the server's folder for workflow logs."
          value={action.file}
          onChange={({ target }) => onChange({ ...action, file: target.value })}
        />
      );
    case 'goto':
      return (
        <ExpressionInput
          label="Order to go on from"
          description="The next to run is the first whose order is at least this."
          schema={schema}
          canPick={inWindow}
          value={action.order}
          onChange={(order) => onChange({ ...action, order })}
        />
      );
    case 'exitGuide':
    case 'closeWindow':
      return (
        <Checkbox
          label={action.kind === 'exitGuide' ? 'Also leave the guides that called this one' : 'Close all windows'}
          checked={action.all}
          onChange={({ target }) => onChange({ ...action, all: target.checked })}
        />
      );
    case 'commit':
      return (
        <Text c="dimmed">Does what the window&apos;s main button does: it saves, searches or accepts a dialog.</Text>
      );
    case 'unsupported':
      return (
        <>
          <Text className="verbatim">
            Redress cannot run this imported action ({action.description}), and reaching it is an error. It is kept as
            it came, and exported again.
          </Text>
          <Code p="xs" className="verbatim">
            {action.source}
          </Code>
        </>
      );
  }
}
