import {
  messageNumbers,
  quote,
  Refusal,
  refuseOnError,
  type Draft,
  type EditableKind,
  type Message,
  type NamedKinds,
} from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { queryClient, refresh } from '../../../server/queries.js';
import { confirmed } from '../../../ui/dialogs.js';
import { forgetUnsaved, useLeaveGuard } from '../../../ui/leave-guard.js';
import { messagesOf } from '../../../ui/messages.js';
import { isSame } from '../../sameness.js';
import { bodyIn, callsFor, definitionQuery } from '../definition-calls.js';
import { changesBetween, draftOf, type Drafts } from '../drafts.js';
import { editorPath, kinds } from '../../kinds.js';
import { unfinishedIn } from '../unfinished.js';
import { askAboutConflict } from './conflict-dialog.js';

interface Held<Kind extends EditableKind> {
  /** The version that the draft started from. */
  readonly stored: NamedKinds[Kind] | undefined;
  readonly opened: Drafts[Kind];
  readonly draft: Drafts[Kind];
  /** Counts the times that the draft was replaced from outside, when its inputs must start afresh. */
  readonly generation: number;
}

/** What a save that gave the editor a new address leaves for the editor there. */
interface Handover<Kind extends EditableKind> {
  readonly name: string;
  readonly messages: readonly Message[];
  readonly typedSince: Partial<Drafts[Kind]>;
}

const handovers: { [Kind in EditableKind]?: Handover<Kind> } = {};

function handOver<Kind extends EditableKind>(kind: Kind, handover: Handover<Kind> | undefined): void {
  Object.assign(handovers, { [kind]: handover });
}

function handedTo<Kind extends EditableKind>(kind: Kind, name: string | undefined): Handover<Kind> | undefined {
  const handover = handovers[kind];
  return handover?.name === name ? handover : undefined;
}

const missing = {
  filter: messageNumbers.noSuchFilter,
  activeLink: messageNumbers.noSuchActiveLink,
  escalation: messageNumbers.noSuchEscalation,
  guide: messageNumbers.noSuchGuide,
  menu: messageNumbers.noSuchMenu,
  calendar: messageNumbers.noSuchCalendar,
  peer: messageNumbers.noSuchPeer,
  mapping: messageNumbers.noSuchMapping,
  translation: messageNumbers.noSuchTranslation,
  adminExtension: messageNumbers.noSuchAdminExtension,
} satisfies Record<EditableKind, number>;

const saysGone = (kind: EditableKind, thrown: unknown) => thrown instanceof Refusal && thrown.number === missing[kind];

async function fetchIfThere<Kind extends EditableKind>(kind: Kind, name: string) {
  try {
    return (await queryClient.query(definitionQuery(kind, name))).body;
  } catch (thrown) {
    if (saysGone(kind, thrown)) return undefined;
    throw thrown;
  }
}

/** The state of an editor. `name` is that of a definition that has been fetched, and unset for a new one. */
export function useEditing<Kind extends EditableKind>(kind: Kind, start: Drafts[Kind], name?: string) {
  // Read here, and not handed down, so that it is never behind the state when a save changes both.
  const fetched = useQuery({ ...definitionQuery(kind, name ?? ''), enabled: false });
  const latest = fetched.data?.body;
  const gone = saysGone(kind, fetched.error);
  const { noun } = kinds[kind];
  const [, navigate] = useLocation();
  const handed = handedTo(kind, name);
  const [held, setHeld] = useState<Held<Kind>>({
    stored: latest,
    opened: start,
    draft: { ...start, ...handed?.typedSince },
    generation: 0,
  });
  const [messages, setMessages] = useState(handed?.messages ?? []);
  const [saving, setSaving] = useState(false);
  const underWay = useRef(false);
  const newest = useRef(held.draft);
  useEffect(() => {
    newest.current = held.draft;
  });
  useEffect(() => handOver(kind, undefined), [kind]);

  const { stored, opened, draft, generation } = held;
  const changes = changesBetween(opened, draft);
  const dirty = Object.keys(changes).length > 0;
  useLeaveGuard(dirty);

  function adopt(body: NamedKinds[Kind] | undefined) {
    const fresh = body ? draftOf(kind, body) : opened;
    setHeld({ stored: body, opened: fresh, draft: fresh, generation: generation + 1 });
    setMessages([]);
  }
  const newer = saving || isSame(latest, stored) ? undefined : latest;
  if (newer && !dirty) adopt(newer);

  /** Gives nothing if the user thinks better of it. */
  async function send() {
    refuseOnError(unfinishedIn(stored ? changes : draft));
    if (!stored) return callsFor[kind].create(draft);
    const present = await fetchIfThere(kind, stored.name);
    if (!present) {
      const text = `Someone has deleted or renamed ${quote(stored.name)} since you opened it.`;
      const again = await confirmed({ title: `This ${noun} is gone`, text, confirm: 'Save as a new one' });
      return again ? callsFor[kind].create(draft) : undefined;
    }
    if (!isSame(present, stored)) {
      const theirs = Object.keys(changesBetween(opened, draftOf(kind, present)));
      const choice = await askAboutConflict({ noun, latest: present, theirs, ours: Object.keys(changes) });
      if (choice === 'theirs') adopt(present);
      if (choice !== 'ours') return undefined;
    }
    return callsFor[kind].set({ name: stored.name, changes });
  }

  async function sendAndShow() {
    const answer = await send();
    if (!answer) return;
    const body = bodyIn(kind, answer);
    const saved = draftOf(kind, body);
    queryClient.setQueryData(definitionQuery(kind, body.name).queryKey, { body, messages: [] });
    // What was typed while the call was under way stays.
    const typedSince = changesBetween(draft, newest.current);
    setHeld((now) => ({ ...now, stored: body, opened: saved, draft: { ...saved, ...typedSince } }));
    setMessages(answer.messages);
    if (body.name !== stored?.name) {
      handOver(kind, { name: body.name, messages: answer.messages, typedSince });
      forgetUnsaved();
      navigate(editorPath(kind, body.name), { replace: true });
      if (stored) queryClient.removeQueries({ queryKey: definitionQuery(kind, stored.name).queryKey });
    }
    void refresh();
  }

  function save() {
    if (underWay.current || (stored && !dirty && !gone)) return;
    underWay.current = true;
    setSaving(true);
    void sendAndShow()
      .catch((thrown: unknown) => setMessages(messagesOf(thrown)))
      .finally(() => {
        underWay.current = false;
        setSaving(false);
      });
  }

  const change = (more: Partial<Drafts[Kind]>) => setHeld((now) => ({ ...now, draft: { ...now.draft, ...more } }));
  const describe = (more: Draft) => setHeld((now) => ({ ...now, draft: { ...now.draft, ...more } }));
  const discard = () => adopt(latest);
  return { stored, opened, draft, generation, dirty, newer, gone, saving, messages, change, describe, save, discard };
}
