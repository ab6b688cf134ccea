/** Has the browser save a file. Its type keeps it from ever being shown as a page. */
export function download(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A name without what some system's files and folders cannot have. */
export const fileNameOf = (name: string): string => name.replace(/[\\/:*?"<>|\p{Cc}]|^\.|[. ]$/gu, '_').slice(0, 100);
