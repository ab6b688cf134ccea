// A path segment of dots alone would step out of the path that the administrator gave, however it is escaped.
export const urlEscaped = (text: string): string =>
  /^\.+$/.test(text) ? text.replaceAll('.', '%252E') : encodeURIComponent(text);
