import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { readDefinitionFile } from '@redress/formats';
import {
  collecting,
  refuseOnError,
  type CallContext,
  type ImportCalls,
  type ImportChunk,
  type Message,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { NamedDefinitions } from '../definitions/named-definitions.js';
import { ImportRun } from './import-run.js';
import { keptRules } from './kept-objects.js';
import { receive } from './uploads.js';

@Serves(services.ImportService)
export class ImportService implements ImportCalls {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
    private readonly definitions: NamedDefinitions,
  ) {}

  deleteKeptObject: ImportCalls['deleteKeptObject'] = (context, { name }) =>
    this.definitions.delete(context, keptRules, name);

  async importDefinitions(context: CallContext, chunks: AsyncIterable<ImportChunk>) {
    // Before the upload, so that nobody else can fill the server's memory.
    assertAdministrator((await this.store.callers.identify(context)).principal, 'import definitions');
    const { options, files } = await receive(chunks);

    const problems: Message[] = [];
    const objects = files.flatMap(
      ({ name, content }) => collecting(problems, () => readDefinitionFile(content, name)) ?? [],
    );
    refuseOnError(problems);

    return this.editor.edit(context, { dryRun: options.dryRun }, (edit) => ({
      objects: new ImportRun(edit, options).run(objects),
    }));
  }
}
