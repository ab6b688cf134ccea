import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readMailConfig } from './config-file.js';
import { defaultMailConfig } from './mail-config.js';

const read = (content) => readMailConfig(Buffer.from(content), 'armaild.conf');

const text = `# Mail for the help desk
Address: help@example.com
Aliases: support, it@example.com
Default-User: Büro   # shared
Default-Password: pass #1
Default-Schema: Help Desk
Required-Schema: "Help Desk"
Default-Server: HQ
Required-Server: hq
Include-Original-On-Failure: F
include-original-on-success:f
Poll-Interval: 1
Reply-Failure: admin@example.com
Reply-Success: /dev/null
Mailbox: imaps://mail.example.com
Mailbox-User: help
Mailbox-Password: " spaced "
OAuth2-Token-URL: https://login.example.com/token
OAuth2-Client-ID: redress
OAuth2-Client-Secret: a=b#c
OAuth2-Scope: mail offline
Ticket-Schema: Ticket
Ticket-User: Mail
Subject-Field: 8
Body-Field: Details
Sender-Address-Field: Mail
Sender-Name-Field: Name
Diary-Field: Notes
Attachment-Fields: File 1, "File, 2"
Ticket-Value: "Source = Mail"
Ticket-Value: "Tag" = "a=b #1"
Sender-Limit: 5 per 10 minutes
Size-Limit: 2 MB
`;

describe("armaild's file", () => {
  it('has every setting', () => {
    expect(read(text)).toEqual({
      messages: [],
      config: {
        address: 'help@example.com',
        aliases: ['support', 'it@example.com'],
        defaultUser: 'Büro',
        defaultPassword: 'pass #1',
        defaultSchema: 'Help Desk',
        requiredSchema: 'Help Desk',
        defaultServer: 'HQ',
        requiredServer: 'hq',
        includeOriginalOnFailure: false,
        includeOriginalOnSuccess: false,
        pollSeconds: 5,
        replyFailure: { kind: 'address', address: 'admin@example.com' },
        replySuccess: { kind: 'discard' },
        mailbox: 'imaps://mail.example.com',
        mailboxUser: 'help',
        mailboxPassword: ' spaced ',
        oauth2: {
          kind: 'endpoint',
          tokenUrl: 'https://login.example.com/token',
          clientId: 'redress',
          clientSecret: 'a=b#c',
          scope: 'mail offline',
        },
        ticket: {
          schema: 'Ticket',
          user: 'Mail',
          subjectField: '8',
          bodyField: 'Details',
          senderAddressField: 'Mail',
          senderNameField: 'Name',
          diaryField: 'Notes',
          attachmentFields: ['File 1', 'File, 2'],
          values: [
            { field: 'Source', value: 'Mail' },
            { field: 'Tag', value: 'a=b #1' },
          ],
        },
        senderLimit: { messages: 5, seconds: 600 },
        sizeLimit: 2 * 1024 * 1024,
      },
    });
  });

  it('can be empty, or saved by Notepad', () => {
    expect(read('Default-Schema:\n').config).toEqual(defaultMailConfig);
    expect(read(iconv.encode(text.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true }))).toEqual(read(text));
  });

  it('warns of a label that it does not know', () => {
    expect(read('\nPasword: hunter2').messages).toMatchObject([
      { text: '"armaild.conf", line 2: "Pasword" is no setting here, and is ignored.' },
    ]);
  });

  it.each([
    ['hunter2', 'line 1: It is not of the form'],
    ['Poll-Interval: hunter2\nSize-Limit: 1 GB', /line 1: Poll-Interval must be .* line 2: Size-Limit must be/],
    ['Include-Original-On-Success: maybe', 'must be T or F'],
    ['Reply-Failure: a@x, b@x', 'must be one address'],
    ['Sender-Limit: often', '20 per hour'],
    ['Ticket-Value: Source', 'Field = value'],
    ['Required-Schema: A\nDefault-Schema: B', 'line 2: Default-Schema must be the same'],
    ['OAuth2-Token-URL: http://login.example.com/hunter2', 'must be an https://'],
    ['OAuth2-Client-Secret: hunter2', 'OAuth2 needs'],
    ['OAuth2-Access-Token: hunter2\nOAuth2-Client-ID: a', 'not both'],
    [Buffer.from('Default-Password: hunter2ü', 'latin1'), 'Save the file as UTF-8'],
  ])('refuses %s without repeating a value', (content, reason) => {
    expect(() => read(content)).toThrow(reason);
    expect(() => read(content)).not.toThrow('hunter2');
  });
});
