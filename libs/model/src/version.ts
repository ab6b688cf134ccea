/** Kept equal to the version in package.json by a test. */
export const productVersion = '0.1.0';
