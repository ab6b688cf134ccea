import { Metadata, status } from '@grpc/grpc-js';
import { error, refusal, Refusal, warning } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { Failure } from './generated/index.redress.v1.js';
import { fromGrpcError, toGrpcError } from './index.js';

const detailsOf = (failure) => failure.metadata.get('grpc-status-details-bin')[0];
const trailerBytes = (failure) => encodeURI(failure.details).length + detailsOf(failure).toString('base64').length;

describe('a refusal as a gRPC failure', () => {
  it('arrives with its whole status list', () => {
    const sent = new Refusal([
      warning('fieldIgnored', 'Ignored.'),
      error('outsideLimits', 'Too large.', { schema: 'Ticket', field: 'Größe', value: '' }),
    ]);
    const failure = toGrpcError(sent);
    expect(Failure.decode(detailsOf(failure))).toMatchObject({ code: failure.code, message: 'Too large.' });
    expect(fromGrpcError(failure)).toMatchObject({ number: 306, messages: sent.messages });
  });

  it.each([
    [302, status.NOT_FOUND],
    [307, status.INVALID_ARGUMENT],
    [309, status.ABORTED],
    [330, status.PERMISSION_DENIED],
    [382, status.ALREADY_EXISTS],
    [623, status.UNAUTHENTICATED],
    [9000, status.INTERNAL],
    [10_000, status.FAILED_PRECONDITION],
  ])('has the status that fits error %i', (number, code) => {
    expect(toGrpcError(new Refusal([{ type: 'error', number, text: 'No.' }])).code).toBe(code);
  });

  it.each(['Field', '字'.repeat(254), '😀'.repeat(254)])(
    'fits in 8 KB with 1,000 faults, and counts the rest',
    (name) => {
      const subject = { schema: name, field: name, value: name };
      const faults = Array.from({ length: 1000 }, (_, n) => error('requiredMissing', `${name} ${name} ${n}`, subject));
      const failure = toGrpcError(new Refusal(faults));
      const { number, messages } = fromGrpcError(failure);

      expect(trailerBytes(failure)).toBeLessThan(7700);
      expect(number).toBe(307);
      expect(messages.at(-1).text).toBe(`${1001 - messages.length} more messages were left out.`);
      expect(fromGrpcError(toGrpcError(new Refusal(messages))).messages).toEqual(messages);
    },
  );

  it('survives a text that is huge, or is not Unicode', () => {
    const failure = toGrpcError(refusal('badRequest', `\ud800${'é'.repeat(1_000_000)}`));
    expect(trailerBytes(failure)).toBeLessThan(7700);
    expect(fromGrpcError(failure).message).toMatch(/^\uFFFDé+…$/);
  });
});

describe('a failure of the transport', () => {
  it.each([
    [status.UNAVAILABLE, 90],
    [status.DEADLINE_EXCEEDED, 93],
    [status.RESOURCE_EXHAUSTED, 9003],
    [status.UNIMPLEMENTED, 9006],
    [status.UNKNOWN, 9000],
  ])('with status %i becomes error %i', (code, number) => {
    const metadata = new Metadata();
    metadata.set('grpc-status-details-bin', Buffer.from([0xff]));
    expect(fromGrpcError({ code, details: 'broken', metadata }).number).toBe(number);
  });
});
