import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import type { CallContext, ImportCalls, ImportChunk } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { meaningsChanged, Store } from '@redress/store';
import { Editor } from '../definitions/editor.js';
import { NamedDefinitions } from '../definitions/named-definitions.js';
import { withPreview } from '../differences/preview.js';
import { assertCredentialsStay } from '../distribution/credentials.js';
import { ImportRun } from './import-run.js';
import { keptRules } from './kept-objects.js';
import { chosen, readDefFiles, readYaml } from './reading.js';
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
    const { principal, catalog } = await this.store.callers.identify(context);
    assertAdministrator(principal, 'import definitions');
    const upload = await receive(chunks);
    const { options } = upload;
    const fromDef = readDefFiles(upload, catalog);

    // A dry run goes on where the import would be refused for its conflicts or its data, and warns of both.
    const { dryRun = false, overwrite = false } = options;
    const { drafted, hasReplaced, ...report } = await this.editor.edit(
      context,
      { dryRun, discardData: dryRun },
      (edit) => {
        const objects = chosen([...fromDef, ...readYaml(upload, fromDef, edit)], options);
        const run = new ImportRun(edit, { ...options, overwrite: overwrite || dryRun }, new Set(fromDef));
        const reports = run.run(objects);
        assertCredentialsStay(edit);
        return { drafted: edit, objects: reports, hasReplaced: run.hasReplaced };
      },
    );
    if (dryRun) return withPreview(this.store, drafted, hasReplaced && !overwrite, report);
    return { ...report, messages: [...meaningsChanged(drafted.draft.schemaChanges()), ...report.messages] };
  }
}
