export { yamlJsonSchema } from './json-schema.js';
export type { YamlContext } from './place.js';
export { isYamlFile, readYamlFiles, type YamlFile } from './reader.js';
export { writeYaml } from './writer.js';
