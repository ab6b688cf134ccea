import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readArFile } from './ar-file.js';

const text = '# Büro\nstarlight AR;NT\ncapricorn:9000\tAR\n\njason NT\n';
const read = (content) => readArFile(Buffer.from(content), 'ar');
const servers = [
  { name: 'starlight', address: 'starlight:8009', kinds: ['AR', 'NT'] },
  { name: 'capricorn:9000', address: 'capricorn:9000', kinds: ['AR'] },
  { name: 'jason', address: 'jason:8009', kinds: ['NT'] },
];

describe('an ar file', () => {
  it.each([
    ['UTF-8', text],
    ['UTF-16', iconv.encode(text, 'utf-16')],
    ['windows-1252', iconv.encode(text, 'windows-1252')],
    ['Notepad', `\uFEFF${text.replaceAll('\n', ' \r\n')}`],
    ['a loose hand', '  starlight  nt; ar # main\ncapricorn:9000 ar;\njason nt'],
  ])('lists the same servers from %s', (_, content) => {
    expect(read(content)).toEqual({ servers, messages: [] });
  });

  it('joins the lines of one server, and warns of a type that it does not know', () => {
    expect(read('desk AR;FB\nDESK:8009 NT')).toMatchObject({
      servers: [{ name: 'desk', kinds: ['AR', 'NT'] }],
      messages: [{ type: 'warning', text: expect.stringMatching(/line 1.*"FB"/) }],
    });
  });

  it('names each faulty line', () => {
    expect(() => read('good AR\nlonely\nhttp://x AR\ndesk:99999 AR')).toThrow(/line 2.*no server type.*line 3.*line 4/);
  });
});
