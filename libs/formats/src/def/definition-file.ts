import { limits, type BundledObject } from '@redress/model';
import { objectsIn } from './blocks.js';
import { detectEncodings } from './encodings.js';
import { Fault } from './faults.js';
import { readObject } from './objects.js';

/**
 * The objects of a `.def` file, in its order. They are as the file has them: nothing is checked against the rules for
 * definitions. A damaged or foreign file is a `Refusal` that names `fileName` and the line.
 */
export function readDefinitionFile(content: Uint8Array, fileName: string): BundledObject[] {
  try {
    return readObjects(content, fileName).sort((a, b) => a.location.line - b.location.line);
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toRefusal(fileName) : thrown;
  }
}

function readObjects(content: Uint8Array, fileName: string): BundledObject[] {
  if (content.length > limits.definitionFileBytes) {
    const limit = limits.definitionFileBytes / 1024 / 1024;
    throw new Fault(1, `The file is larger than the limit of ${limit} MB.`, 'pastLimit');
  }

  const file = detectEncodings(content);
  const faults: Fault[] = [];
  for (const encoding of file.encodings) {
    try {
      return Array.from(objectsIn(file), (block) => readObject(block, encoding, fileName));
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      faults.push(thrown);
    }
  }
  // The right encoding is the one that got furthest.
  throw faults.reduce((furthest, fault) => (fault.line > furthest.line ? fault : furthest));
}
