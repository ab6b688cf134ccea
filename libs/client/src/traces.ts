import { TracedRefusal, type Outcome, type Traced } from '@redress/model';

/** A traced call answers even when it is refused. This rejects with a `TracedRefusal` instead. */
export async function unlessRefused<Response extends Traced & Outcome>(answer: Promise<Response>): Promise<Response> {
  const response = await answer;
  if (response.refused && response.trace) throw new TracedRefusal(response.messages, response.trace);
  return response;
}
