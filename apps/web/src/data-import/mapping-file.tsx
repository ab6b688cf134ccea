import { Button, FileButton } from '@mantine/core';
import { decodeText, readMapping, writeMapping, type DataImport, type Mapping } from '@redress/formats/data';
import { quote, refusal } from '@redress/model';
import { useRef } from 'react';
import { download } from '../ui/download.js';
import { showFailure } from '../ui/messages.js';

const mostBytes = 4 * 1024 * 1024;

async function mappingIn(file: File): Promise<Mapping> {
  const text = file.size > mostBytes ? undefined : decodeText(new Uint8Array(await file.arrayBuffer()));
  if (text !== undefined) return readMapping(file.name, text);
  throw refusal(
    'badMapping',
    `${quote(file.name)} is no mapping. A mapping is YAML of up to 4 MB, in UTF-8 or UTF-16.`,
  );
}

/** With every field and what was found about dates and numbers, so that the next file is read alike. */
export const spelledOut = (mapping: Mapping, { conventions, templates }: DataImport): Mapping => ({
  ...mapping,
  ...conventions,
  fields: templates,
});

export function saveMapping(schema: string, file: File, mapping: Mapping): void {
  const { schema: loadedFor, file: loadedWith, fields, ...options } = mapping;
  const text = writeMapping({ schema, file: file.name, ...options, fields });
  download(`${file.name.replace(/\.[^.]*$/, '')}.mapping.yaml`, [text]);
}

export function LoadMapping({ onLoad }: { onLoad: (mapping: Mapping, name: string) => void }) {
  const reset = useRef<() => void>(null);
  function load(file: File | null) {
    if (file) mappingIn(file).then((mapping) => onLoad(mapping, file.name), showFailure);
    reset.current?.();
  }
  return (
    <FileButton resetRef={reset} accept=".yaml,.yml,.arm" onChange={load}>
      {(props) => (
        <Button {...props} variant="default">
          Load a mapping
        </Button>
      )}
    </FileButton>
  );
}
