import { limits } from '@redress/model';
import { objectsIn } from './blocks.js';
import { detectEncodings } from './encodings.js';
import { Fault } from './faults.js';
import { withKeptObjectsLinked } from './kept-objects.js';
import { readObject, type ReadObject } from './objects.js';
import { withOverlaysInPlace, type Layered } from './overlays.js';
import { serversKnownAs, type Servers } from './servers.js';

/**
 * The objects of a `.def` file, in its order. They are as the file has them: nothing is checked against the rules for
 * definitions. A damaged or foreign file is a `Refusal` that names `fileName` and the line.
 * `serverNames` are those that mean this install.
 */
export function readDefinitionFile(
  content: Uint8Array,
  fileName: string,
  serverNames: readonly string[] = [],
): ReadObject[] {
  try {
    const objects = withOverlaysInPlace(readObjects(content, fileName, serversKnownAs(serverNames)));
    return withKeptObjectsLinked(objects).sort((a, b) => a.location.line - b.location.line);
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown.toRefusal(fileName) : thrown;
  }
}

function readObjects(content: Uint8Array, fileName: string, servers: Servers): Layered[] {
  if (content.length > limits.definitionFileBytes) {
    const limit = limits.definitionFileBytes / 1024 / 1024;
    throw new Fault(1, `The file is larger than the limit of ${limit} MB.`, 'pastLimit');
  }

  const file = detectEncodings(content);
  const faults: Fault[] = [];
  for (const encoding of file.encodings) {
    try {
      return Array.from(objectsIn(file), (block) => readObject(block, { ...encoding, servers }, fileName));
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      faults.push(thrown);
    }
  }
  // The right encoding is the one that got furthest.
  throw faults.reduce((furthest, fault) => (fault.line > furthest.line ? fault : furthest));
}
