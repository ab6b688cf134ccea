// Version 1.6 has types of its own, but crashes Node 20 as it loads, so package.json holds it at 1.5.
declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on an open file. False if another holds one. */
  export function tryLock(descriptor: number): boolean;
}
