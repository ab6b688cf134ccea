/** A file, by the name that messages about it will use: its path within what was chosen. */
export interface ChosenFile {
  readonly name: string;
  readonly file: File;
}

/** Of a folder, only these are taken, and nothing hidden. */
const isDefinitionFile = (path: string) => /\.(def|ya?ml)$/i.test(path) && !path.includes('/.');

export const pickedFiles = (files: Iterable<File>): ChosenFile[] =>
  [...files]
    .filter(({ webkitRelativePath: path }) => !path || isDefinitionFile(path))
    .map((file) => ({ name: file.webkitRelativePath || file.name, file }));

const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;
const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;

async function filesIn(folder: FileSystemDirectoryEntry): Promise<ChosenFile[]> {
  const [reader, found] = [folder.createReader(), new Array<ChosenFile>()];
  // A reader gives a folder in batches, and then an empty one.
  const nextBatch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const entry of batch.filter(({ name }) => !name.startsWith('.'))) {
      if (isFolder(entry)) found.push(...(await filesIn(entry)));
      else if (isFile(entry) && isDefinitionFile(entry.name)) {
        const file = await new Promise<File>((resolve, reject) => entry.file(resolve, reject));
        found.push({ name: entry.fullPath.slice(1), file });
      }
    }
  }
  return found;
}

/** Call it while the drop is being handled: the browser takes the items away afterwards. */
export async function droppedFiles({ items }: DataTransfer): Promise<ChosenFile[]> {
  const found = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry && isFolder(entry) ? filesIn(entry) : pickedFiles(file ? [file] : []);
  });
  return (await Promise.all(found)).flat();
}

/** A file replaces an earlier one of its name, so that one can be mended and chosen again. */
export function withFiles(earlier: readonly ChosenFile[], added: readonly ChosenFile[]): ChosenFile[] {
  const inOrder = added.toSorted((a, b) => a.name.localeCompare(b.name));
  return [...new Map([...earlier, ...inOrder].map((each) => [each.name, each])).values()];
}
