import { compile, type FormatCallback } from 'html-to-text';
import { Parser } from 'htmlparser2';
import { Unreadable } from './parts.js';

const mostTags = 200_000;
const deepestNesting = 400;
const mostQuoteMarks = 20;
const mostWork = 30_000_000;
/** Each of these goes over all the text within it once more. */
const reworking = new Set(['a', 'blockquote', 'ol', 'ul']);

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

const line = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
const convert = compile({
  wordwrap: false,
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
  return convert(html).replaceAll('\u00a0', ' ');
}

/** Converting takes time that grows with the square of the depth, so the work is estimated first. */
function assertTractable(html: string): void {
  let [tags, depth, indent, work] = [0, 0, 0, 0];
  const spend = (characters: number, lines: number) => {
    work += characters * indent + lines * indent ** 2;
    if (depth > deepestNesting || work > mostWork) throw new Unreadable('Its HTML is nested too deeply.');
  };
  new Parser({
    onopentagname(name) {
      if (++tags > mostTags) throw new Unreadable(`Its HTML has more than ${mostTags} tags.`);
      depth++;
      if (reworking.has(name)) indent++;
      spend(0, 1);
    },
    onclosetag(name) {
      depth--;
      if (reworking.has(name)) indent--;
    },
    ontext: (text) => spend(text.length, text.split('\n').length - 1),
  }).end(html);
}
