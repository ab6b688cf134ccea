import { uploadChunks } from '@redress/client/web';
import { limits, quote, refusal, type Field, type Value } from '@redress/model';
import { useEffect, useRef, useState } from 'react';
import { calls, type SendingOptions } from '../server/calls.js';
import { chunksOf } from '../server/transport.js';
import { messagesOf, showFailure } from '../ui/messages.js';
import { bytesText } from './value-text.js';

export interface Upload {
  readonly name: string;
  /** From 0 to 1. */
  readonly sent: number;
  readonly cancel: () => void;
}

/** The uploads that are under way, by field id, and why the last ones failed. */
export function useUploads() {
  const [uploads, setUploads] = useState<ReadonlyMap<number, Upload>>(new Map());
  const [faults, setFaults] = useState<readonly string[]>([]);

  const note = ({ id }: Field, upload?: Upload) =>
    setUploads((all) => new Map(upload ? [...all, [id, upload]] : [...all].filter(([each]) => each !== id)));

  // An upload goes on while another tab of the form is shown.
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => void (isShown.current = false);
  }, []);

  function fail(fault: string): false {
    if (isShown.current) setFaults((all) => [...all, fault]);
    else showFailure(refusal('badRequest', fault));
    return false;
  }

  /** False if it failed. One that the user cancels has not. */
  async function start(file: File, field: Field, onChange: (value: Value) => void): Promise<boolean> {
    const { name } = file;
    const most = (field.type.kind === 'attachment' && field.type.maxBytes) || limits.attachmentBytes;
    if (file.size > most) return fail(`${quote(name)} is larger than the limit of ${bytesText(most)}.`);

    const stop = new AbortController();
    const onSent = (sent: number) => note(field, { name, sent, cancel: () => stop.abort() });
    const options: SendingOptions = { signal: stop.signal, onSent };
    onSent(0);
    try {
      const chunks = uploadChunks({ name, content: chunksOf(file.stream()) });
      onChange((await calls.uploadAttachment(chunks, options)).attachment);
      return true;
    } catch (thrown) {
      const reasons = messagesOf(thrown).map(({ text }) => text);
      return stop.signal.aborted || fail(`${quote(name)} was not attached. ${reasons.join(' ')}`);
    } finally {
      note(field);
    }
  }

  return { uploads, faults, start, fail, forgetFaults: () => setFaults([]) };
}
