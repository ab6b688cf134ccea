// How mail programs introduce earlier mail, in the languages that they are commonly set to.

const anyOf = (list: string) => `(?:${list.split(', ').join('|')})`;
const rule = (list: string) => new RegExp(String.raw`^[-_=\s]{2,80}${anyOf(list)}[-_=\s]{2,80}$`, 'iu');
const label = (list: string) => new RegExp(String.raw`^\*{0,2}${anyOf(list)}\s{0,3}\*{0,2}[:：]`, 'iu');

/** "-----Original Message-----". Outlook writes it over forwarded mail too. */
export const originalRule = rule(
  "Original Message, Original-Nachricht, Ursprüngliche Nachricht, Originalnachricht, Message d['’]origine, Message original, Mensaje original, Messaggio originale, Mensagem original, Oorspronkelijk bericht, Origineel bericht, Ursprungligt meddelande, Oprindelig meddelelse, Opprinnelig melding, Alkuperäinen viesti, Oryginalna wiadomość, Wiadomość oryginalna, Původní zpráva, Исходное сообщение, 原始邮件, 邮件原件, 元のメッセージ, 원본 메시지",
);

const forwardRule = rule(
  'Forwarded message, Forwarded by .{1,120}, Weitergeleitete Nachricht, Message transféré, Mensaje reenviado, Messaggio inoltrato, Mensagem encaminhada, Mensagem reencaminhada, Doorgestuurd bericht, Vidarebefordrat meddelande, Videresendt meddelelse, Videresendt melding, Välitetty viesti, Przekazana wiadomość, Wiadomość przekazana dalej, Přeposlaná zpráva, Пересылаемое сообщение, Пересланное сообщение, 转发的邮件, 转发邮件, 転送メッセージ, 전달된 메시지',
);
const forwardOpening = label(
  'Begin forwarded message, Anfang der weitergeleiteten Nachricht, Début du message (?:réexpédié|transféré), Inicio del mensaje reenviado, Inizio messaggio inoltrato, Início da mensagem (?:re)?encaminhada, Begin doorgestuurd bericht, Vidarebefordrat mejl, Начало переадресованного сообщения, 转发的邮件, 転送されたメッセージ',
);
export const beginsForward = (line: string): boolean => forwardRule.test(line) || forwardOpening.test(line);

const forwardPrefix = label('Fwd?, WG, TR, RV, ENC, I, Doorst, VB, VL, PD, ILT, Пересл, 转发, 轉寄, 転送, 전달');
/** Tags such as "[External]" can come first. */
export const isForwardSubject = (subject: string): boolean =>
  forwardPrefix.test(subject.replace(/^(\[[^\]]{0,60}\]\s?){1,3}/, '')) || /^\[Fwd:|\(fwd\)$/i.test(subject);

export const fromLabel = label(
  'From, Von, De, Da, Van, Från, Fra, Lähettäjä, Od, Feladó, Kimden, От, Від, 发件人, 寄件者, 差出人, 보낸 사람',
);
export const dateLabel = label(
  'Sent, Date, Gesendet, Datum, Envoyé, Enviad[oa](?: el| em)?, Fecha, Inviato, Data, Verzonden, Skickat, Sendt, Dato, Lähetetty, Wysłano, Wysłane, Odesláno, Elküldve, Gönderildi, Отправлено, Дата, Надіслано, 发送时间, 日期, 寄件日期, 送信日時, 日付, 보낸 날짜',
);
export const subjectLabel = label(
  'Subject, Betreff, Objet, Asunto, Oggetto, Assunto, Onderwerp, Ämne, Emne, Aihe, Temat, Předmět, Tárgy, Konu, Тема, 主题, 主旨, 件名, 제목',
);

const wrote = new RegExp(
  anyOf(
    'wrote, writes, schrieb, a écrit, escribió, ha scritto, escreveu, schreef, skrev, kirjoitti, napisał, pisze, napsal, írta, yazdı, написал, пишет, пише, 写道, 寫道, 書きました, のメール, 작성',
  ),
  'iu',
);
const timeOrYear = /\d[:.h]\d\d|\b(19|20)\d\d\b/;
const address = /<\s?[^\s<>@]{1,100}@[^\s<>]{1,200}\s?>/;

/** "On Monday at 9:05, Ann wrote:". In any language, a date with an address and a colon will do. */
export function isAttribution(text: string): boolean {
  if (text.length > 400 || !/[:：]$/.test(text)) return false;
  const signs = [wrote, timeOrYear, address].filter((sign) => sign.test(text)).length;
  return signs >= 2 || /^(\S+ ){1,4}(wrote|writes):$/.test(text);
}

export const startsAttribution = /^(On|Am|Le|El|Il|Em|Op|Den|Dne|W dniu|在|\d)(?!\p{Script=Latin})/u;

/** What a phone adds below a reply. */
export const deviceSignature =
  /^(Sent from (my|Outlook|Mail for|Yahoo)|Get Outlook for|Von meinem \S+ gesendet|Envoyé de mon|Enviado desde mi|Inviato da iP|Enviado do meu|Verstuurd vanaf mijn)[^.!?,]{0,25}(<\S{1,200}>)?\.?$/;
