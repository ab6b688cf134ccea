import type { Message } from '@redress/model';
import { messages } from './areas/messages.js';
import { Failure, StatusList } from './generated/redress/v1/messages.js';

/** The trailer that holds a failure's status list. */
export const detailsKey = 'grpc-status-details-bin';
export const listType = 'type.googleapis.com/redress.v1.StatusList';

export function messagesInDetails(bytes: Uint8Array): readonly Message[] {
  try {
    const list = Failure.decode(bytes).details.find(({ typeUrl }) => typeUrl === listType);
    return list ? messages.fromWire(StatusList.decode(list.value).messages) : [];
  } catch {
    // Details that cannot be read must not hide the status itself.
    return [];
  }
}
