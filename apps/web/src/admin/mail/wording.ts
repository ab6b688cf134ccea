import type { Mail, MailOutcome } from '@redress/model';

export const outcomes: Record<MailOutcome, { label: string; color: string }> = {
  kept: { label: 'Kept', color: 'red' },
  waiting: { label: 'Waiting', color: 'yellow' },
  created: { label: 'New entry', color: 'green' },
  noted: { label: 'Note', color: 'blue' },
  queried: { label: 'Query', color: 'violet' },
  ignored: { label: 'Ignored', color: 'gray' },
  discarded: { label: 'Discarded', color: 'gray' },
};

const replies = {
  due: 'Its answer is still due',
  sent: 'Answered',
  withheld: 'Not answered',
  failed: 'Its answer failed',
};

export const replyText = ({ reply, replyReason }: Mail): string =>
  reply === 'none' ? '' : `${replies[reply]}. ${replyReason ?? ''}`.trim();

export const subjectOf = ({ subject }: Mail): string => subject || '(no subject)';
export const senderOf = ({ sender }: Mail): string => sender || 'Unknown sender';
