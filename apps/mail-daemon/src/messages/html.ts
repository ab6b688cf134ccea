import { compile, type FormatCallback } from 'html-to-text';
import { Unreadable } from './parts.js';

const mostTags = 200_000;
const deepestNesting = 400;
const mostQuoteMarks = 20;
const unnested = /^(area|base|br|col|dd|dt|hr|img|input|li|link|meta|o:p|option|p|td|th|tr|wbr)$/;

const attribute = (element: { attribs?: unknown }, name: string): string => {
  const value: unknown = element.attribs ? Reflect.get(element.attribs, name) : undefined;
  return typeof value === 'string' ? value : '';
};

const cell: FormatCallback = (element, walk, builder) => {
  walk(element.children, builder);
  builder.addInline(' ');
};

/** Word makes a paragraph of each line, and an empty paragraph of each blank one. */
const paragraph: FormatCallback = (element, walk, builder) => {
  const breaks = /^(x_)*Mso/.test(attribute(element, 'class')) ? 1 : 2;
  builder.openBlock({ leadingLineBreaks: breaks });
  walk(element.children, builder);
  builder.closeBlock({ trailingLineBreaks: breaks });
};

/** Pictures from the web are mostly logos and trackers, and only what they say of themselves is kept. */
const image: FormatCallback = (element, _walk, builder) => {
  const source = attribute(element, 'src');
  const alt = attribute(element, 'alt').trim();
  if (/^cid:/i.test(source)) builder.addInline(`[image: ${source.replace(/^cid/i, 'cid')}]`);
  else if (alt !== '') builder.addInline(`[image: ${alt}]`);
};

const link: FormatCallback = (element, walk, builder) => {
  const target = attribute(element, 'href').trim();
  let shown = '';
  builder.pushWordTransform((word) => ((shown += word), word));
  walk(element.children, builder);
  builder.popWordTransform();
  const plain = (url: string) => url.replace(/^https?:\/\/|\/$/gi, '');
  if (/^(https?|ftp):/i.test(target) && plain(target) !== plain(shown)) builder.addInline(` <${target}>`);
};

/** A blockquote with `margin` and no border is how Gmail and others indent a person's own words. */
const blockquote: FormatCallback = (element, walk, builder) => {
  const isIndent = /border:\s*none/i.test(attribute(element, 'style')) && attribute(element, 'type') !== 'cite';
  let depth = 0;
  for (let outer = element.parent; outer; outer = outer.parent) if (outer.name === 'blockquote') depth++;
  const mark = depth >= mostQuoteMarks ? '' : isIndent ? '  ' : '> ';
  builder.openBlock({ leadingLineBreaks: 1 });
  walk(element.children, builder);
  builder.closeBlock({
    trailingLineBreaks: 1,
    blockTransform: (text) => (mark ? text.replace(/^\n+/, '').trimEnd().replace(/^/gm, mark) : text),
  });
};

/** Stands for what the converter leaves out. */
const tooDeep = '\0';
const line = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
const convert = compile({
  wordwrap: false,
  limits: { maxDepth: deepestNesting * 2, ellipsis: tooDeep, maxInputLength: Number.MAX_SAFE_INTEGER },
  formatters: { cell, paragraph, image, link, blockquote },
  selectors: [
    { selector: 'p', format: 'paragraph' },
    { selector: 'img', format: 'image' },
    { selector: 'a', format: 'link' },
    { selector: 'blockquote', format: 'blockquote' },
    { selector: 'hr', options: { ...line, length: 32 } },
    { selector: 'ul', options: { itemPrefix: '- ' } },
    ...['table', 'tr', 'dt', 'dd'].map((selector) => ({ selector, format: 'block', options: line })),
    ...['td', 'th'].map((selector) => ({ selector, format: 'cell' })),
    ...['head', 'title', 'style', 'script'].map((selector) => ({ selector, format: 'skip' })),
    ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
  ],
});

/** Quotes get their ">", and an attached image becomes `[image: cid:ID]`. */
export function htmlToText(html: string): string {
  assertTractable(html);
  const text = convert(html.replaceAll('\0', ''));
  if (text.includes(tooDeep)) throw new Unreadable('Its HTML is nested too deeply.');
  return text.replaceAll('\u00a0', ' ');
}

/** The parser's time grows with the square of the depth, so that is measured first. */
function assertTractable(html: string): void {
  const open: string[] = [];
  let tags = 0;
  for (const [, slash, written = ''] of html.matchAll(/<(\/?)([a-z][^\s/<>]{0,40})/gi)) {
    const name = written.toLowerCase();
    if (++tags > mostTags) throw new Unreadable(`Its HTML has more than ${mostTags} tags.`);
    if (unnested.test(name)) continue;
    if (slash === '') open.push(name);
    else if (open.includes(name)) open.length = open.lastIndexOf(name);
    if (open.length > deepestNesting) throw new Unreadable(`Its HTML is nested more than ${deepestNesting} deep.`);
  }
}
