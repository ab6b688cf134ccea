import { fieldsIn, filterLayout, layoutOf, type Layout } from '@redress/forms';
import type { Field } from '@redress/model';
import { useEffect, useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { MessageList } from '../../ui/messages.js';
import { useStore } from '../../ui/store.js';
import { Toolbar } from './buttons.js';
import classes from './form.module.css';
import { Presentation, PresentationContext, usePresentation, type FormSettings } from './presentation.js';
import { Sections } from './sections.js';

/** For the parts of one form that are drawn in several places. */
export function FormParts({ children, ...settings }: FormSettings & { children: ReactNode }) {
  const state = useStore(settings.window.state);
  return <PresentationContext value={new Presentation(settings, state)}>{children}</PresentationContext>;
}

/** The errors that no drawn field shows. After a refusal, the first field that has one gets the focus. */
function Errors({ drawn }: { drawn: readonly number[] }) {
  const { window, state } = usePresentation();
  const { errors } = state;
  const list = useRef<HTMLDivElement>(null);
  const seen = useRef(errors);
  const faulty = errors.map((error) => window.fieldOf(error)?.id ?? 0);
  const loose = errors.filter((_, at) => !drawn.includes(faulty[at] ?? 0));
  const first = drawn.find((id) => faulty.includes(id));

  useLayoutEffect(() => {
    window.drawsErrors = true;
  }, [window]);
  useEffect(() => {
    const isNew = errors.some((error) => !seen.current.includes(error));
    seen.current = errors;
    if (!isNew) return;
    list.current?.scrollIntoView({ block: 'nearest' });
    if (first !== undefined) window.focusOn(first);
  }, [errors, first, window]);

  return (
    loose.length > 0 && (
      <div ref={list}>
        <MessageList messages={loose} />
      </div>
    )
  );
}

interface LaidOutProps {
  readonly layout: Layout;
  /** Fields that are drawn outside the layout. */
  readonly elsewhere?: readonly number[];
}

export function LaidOut({ layout, elsewhere = [] }: LaidOutProps) {
  const form = usePresentation();
  // The items of a diary are not in the form, so one that cannot be written has nothing to show.
  const isEmpty = (field: Field) => field.type.kind === 'diary' && form.isReadOnly(field);
  const shown = filterLayout(layout, (id) => form.shows(id) && !elsewhere.includes(id) && !isEmpty(form.field(id)));
  return (
    <div className={classes.form}>
      <Errors drawn={[...fieldsIn(shown), ...elsewhere]} />
      <Toolbar controls={shown.toolbar} />
      <Sections sections={shown.sections} />
    </div>
  );
}

/** A window's whole form. Without a layout it has that of the view. */
export function WindowForm({ layout, ...settings }: FormSettings & { layout?: Layout }) {
  const { window, viewId } = settings;
  const drawn = useMemo(() => layout ?? layoutOf(window.schema, viewId), [layout, window, viewId]);
  return (
    <FormParts {...settings}>
      <LaidOut layout={drawn} />
    </FormParts>
  );
}
