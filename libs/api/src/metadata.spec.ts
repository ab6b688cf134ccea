import { Metadata } from '@grpc/grpc-js';
import { describe, expect, it } from 'vitest';
import { fromHeaders, fromMetadata, toMetadata } from './index.js';

const read = (headers) => fromHeaders((name) => headers[name]);

describe("a call's headers", () => {
  it.each(['%a, %d %b %Y', '%Y年%m月%d日', ' %x '])(
    'arrive as they were sent, with the date format "%s"',
    (dateFormat) => {
      const sent = { token: 'a.b-c', locale: { zone: 'Asia/Tokyo', language: 'ja-JP', dateFormat }, requestId: 'r1' };
      expect(fromMetadata(Metadata.fromHttp2Headers(toMetadata(sent).toHttp2Headers()))).toEqual(sent);
    },
  );

  it.each([
    ['Bearer abc', 'abc'],
    ['ar-jwt  abc', 'abc'],
    ['Basic abc', undefined],
    [undefined, undefined],
  ])('take the token from %j', (authorization, token) => {
    expect(read({ authorization })).toEqual({ token, locale: {} });
  });

  it.each([
    ['en;q=0.5, de-ch, fr;q=0.9', 'de-CH'],
    ['*, xx, not a tag, fr;q=0.1', 'fr'],
    ['de;q=0', undefined],
  ])('take the best known language from %j', (header, language) => {
    expect(read({ 'accept-language': header }).locale.language).toBe(language);
  });

  it('are refused for an unknown zone, or a token that no header can carry', () => {
    expect(() => read({ 'redress-time-zone': 'Mars/Olympus' })).toThrow('"Mars/Olympus" is unknown');
    expect(() => toMetadata({ token: 'a\nb', locale: {} })).toThrow('The token is not valid.');
  });
});
