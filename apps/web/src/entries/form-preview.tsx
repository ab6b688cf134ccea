import { FormRights } from '@redress/access';
import { defaultViewOf, type Layout } from '@redress/forms';
import type { Role, Schema, SchemaRights } from '@redress/model';
import { useMemo } from 'react';
import { identity } from '../session/session.js';
import { allPermits, entryPermits } from './form/permits.js';
import { WindowForm } from './form/window-form.js';
import { desktop } from './windows/desktop.js';
import { DialogWindow } from './windows/dialog-window.js';

interface FormPreviewProps {
  readonly schema: Schema;
  readonly viewId?: number;
  /** In place of the view's. */
  readonly layout?: Layout;
  /** Unset shows all that an administrator would see. */
  readonly rights?: FormRights | SchemaRights;
  /** The user's on the entry. */
  readonly roles?: readonly Role[];
}

function windowWithoutLinks(schema: Schema) {
  const settings = { serverName: '', caseSensitive: true };
  const definitions = { links: [], guides: [], login: identity().user.login, groupNames: [], settings };
  return new DialogWindow({ schema, definitions, desktop, leave: () => undefined }, new Map());
}

/** The real form of a schema that need not be saved. It runs no links and stores nothing, but its tabs can be tried. */
export function FormPreview({ schema, viewId, layout, rights, roles = [] }: FormPreviewProps) {
  const window = useMemo(() => windowWithoutLinks(schema), [schema]);
  const formRights = rights instanceof FormRights || !rights ? rights : new FormRights(rights, schema);
  return (
    <WindowForm
      window={window}
      viewId={viewId ?? defaultViewOf(schema)?.id}
      layout={layout}
      permits={formRights ? entryPermits(formRights, roles) : allPermits}
      isPreview
    />
  );
}
