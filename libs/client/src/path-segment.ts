/**
 * A name as it stands in a path of the web app. Its router decodes a path once by itself, but not its slashes. So a name
 * is encoded in a way that takes two decodings, which also keeps a browser from reading a name of dots as a step up.
 */
export const pathSegment = (name: string): string =>
  encodeURIComponent(name.replaceAll('%', '%25').replace(/^\.\.?$/, (dots) => dots.replaceAll('.', '%2E')));
