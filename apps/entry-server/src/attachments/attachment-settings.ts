import { z } from 'zod';

export const attachmentSettings = z.object({
  REDRESS_UPLOAD_KEEP_SECONDS: z.coerce.number().int().min(1).max(604_800).default(3600),
  REDRESS_UPLOAD_QUOTA_MB: z.coerce.number().int().min(1).default(2048),
});

/** How long content that no entry holds is kept, in seconds, and how much of it one user can have uploaded. */
export class Keeping {
  /** After the last that was heard of a download. */
  readonly forDownload: number;
  readonly betweenSweeps: number;

  constructor(
    readonly forUpload: number,
    readonly quotaMb: number,
  ) {
    this.forDownload = Math.min(forUpload, 600);
    this.betweenSweeps = Math.min(forUpload / 4, 60);
  }
}
