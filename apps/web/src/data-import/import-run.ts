import {
  mergeFor,
  rejectLog,
  sendImport,
  Tally,
  type DataImport,
  type Mapping,
  type Rejection,
  type TableWriter,
} from '@redress/formats/data';
import type { Schema } from '@redress/model';
import { calls } from '../server/calls.js';
import { refresh } from '../server/queries.js';
import { createStore } from '../ui/store.js';
import { uploadFrom, type Folder } from './attachment-folder.js';
import { BlobSink } from './blob-files.js';

const rejectionsShown = 100;

type Progress = { readonly rows: number } & (
  | { readonly kind: 'running' | 'stopping' | 'stopped' | 'done' }
  /** `inDoubt` says that rows were under way, and may be stored. */
  | { readonly kind: 'failed'; readonly error: unknown; readonly inDoubt: boolean }
);

/** One import. It can be stopped, and goes on from the first row that was not answered. */
export class ImportRun {
  readonly tally = new Tally(rejectionsShown);
  readonly progress = createStore<Progress>({ kind: 'running', rows: 0 });
  /** One for each stretch of the run in which rows were rejected. */
  readonly logs: Blob[] = [];
  #stopper = new AbortController();

  constructor(
    readonly schema: Schema,
    readonly data: DataImport,
    private readonly mapping: Mapping,
    private readonly folder: Folder | undefined,
  ) {}

  async start(): Promise<void> {
    const { schema, data, tally, progress } = this;
    const { signal } = (this.#stopper = new AbortController());
    const merge = mergeFor(schema.name, this.mapping);
    const rejects: { readonly sink: BlobSink; log?: TableWriter<Rejection> } = { sink: new BlobSink() };
    const report = () => progress.set({ kind: signal.aborted ? 'stopping' : 'running', rows: tally.counts.rows });
    let [end, inDoubt]: [Progress | undefined, boolean] = [undefined, false];

    report();
    try {
      await calls.mergeEntries(merge);
      inDoubt = true;
      await sendImport(calls, {
        merge,
        data,
        tally,
        signal,
        fromLine: tally.lastLine + 1,
        upload: (field, path) => uploadFrom(this.folder, schema, field, path, signal),
        onProgress: report,
        async onRejected(rejections) {
          if (rejections.length > 0)
            await (rejects.log ??= await rejectLog(rejects.sink.write, data.table)).write(rejections);
        },
      });
    } catch (error) {
      const { rows } = tally.counts;
      end = error === signal.reason ? { kind: 'stopped', rows } : { kind: 'failed', rows, error, inDoubt };
    }
    await rejects.log?.end();
    if (rejects.log) this.logs.push(rejects.sink.blob());
    progress.set(end ?? { kind: 'done', rows: tally.counts.rows });
    void refresh('listEntries', 'getStatistics');
  }

  /** The rows that are under way are still answered. */
  stop(): void {
    const { kind, rows } = this.progress.get();
    if (kind !== 'running') return;
    this.#stopper.abort();
    this.progress.set({ kind: 'stopping', rows });
  }
}
