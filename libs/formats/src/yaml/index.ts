import { refusal, type BundledObject, type Catalog, type Group } from '@redress/model';

/** What gives names their meaning. */
export interface YamlContext {
  readonly catalog: Catalog;
  readonly groups: ReadonlyMap<number, Group>;
}

export interface YamlFile {
  readonly name: string;
  readonly content: Uint8Array;
}

export const isYamlFile = ({ name }: YamlFile): boolean => /\.ya?ml$/i.test(name);

export const readYamlFiles: (files: readonly YamlFile[], context: YamlContext) => BundledObject[] = () => {
  throw refusal('unsupported', 'YAML cannot be read.');
};

/** Each text starts with `---`, so that the texts can be joined. */
export const writeYaml: (
  objects: readonly BundledObject[],
  context: YamlContext,
) => { fileName: string; text: string }[] = () => {
  throw refusal('unsupported', 'YAML cannot be written.');
};
