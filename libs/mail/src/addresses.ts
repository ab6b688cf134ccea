const longestAddress = 254;

// Nothing in it can end an address, start another, or route through a host.
const plainAddress = /^[^\s\p{C}@<>()[\],;:"\\]+@[\p{L}\p{M}\p{N}_-]+(?:\.[\p{L}\p{M}\p{N}_-]+)*$/u;

/** The one mail address in `ada@example.org` or `Ada <ada@example.org>`. */
export function addressIn(text: string): string | undefined {
  const address = /^[^<>]*<([^<>]+)>$/.exec(text.trim())?.[1] ?? text.trim();
  return address.length <= longestAddress && plainAddress.test(address) ? address : undefined;
}
