/** Imports YAML texts, each as a file. */
export const loadYaml = (client, texts, options = {}) =>
  client.importDefinitions(
    [texts].flat().map((text, at) => ({ name: `${at}.yaml`, content: Buffer.from(text) })),
    options,
  );

export async function exportedYaml(client, options = {}) {
  const { files } = await client.exportDefinitions({ format: 'yaml', ...options });
  return files.map(({ content }) => Buffer.from(content).toString());
}

export const resultsOf = ({ objects }) => objects.map(({ result }) => result);
export const textsOf = ({ messages }) => messages.map(({ text }) => text);
