const isApple = /Mac|iPhone|iPad/.test(navigator.userAgent);
const names: Readonly<Record<string, string>> = isApple
  ? { mod: '⌘', alt: '⌥', shift: '⇧' }
  : { mod: 'Ctrl', alt: 'Alt', shift: 'Shift' };

/** `mod+S` as this keyboard has it. */
export const keyNames = (keys: string): string =>
  keys
    .split('+')
    .map((key) => names[key] ?? key)
    .join(' ');
