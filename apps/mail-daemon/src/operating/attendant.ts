import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { dropOldMail, MailboxLease, Store } from '@redress/store';
import { Intake } from '../intake/intake.js';
import { configuredAddress } from '../intake/own-address.js';
import { reasonOf } from '../intake/verdict.js';
import { mailboxUrlOf, openMailbox, type Mailbox } from '../mailboxes/index.js';
import { Replies } from '../replies/replies.js';
import { Setup } from '../settings.js';
import { Tickets } from '../tickets/tickets.js';

/** What follows the last interval of `armaild -n`. */
export abstract class Ending {
  abstract readonly whenDone: () => void;
}

const pauses = { standby: 1000, report: 1000, chores: 500, longestAfterFailure: 30_000, upkeep: 3_600_000 };
const stopPatience = 10_000;

const pause = (milliseconds: number, signal: AbortSignal) =>
  sleep(milliseconds, undefined, { signal }).catch(() => undefined);

/** Reads the mailbox while this replica has its lease, and stands by while another has. */
@Injectable()
export class Attendant implements OnApplicationBootstrap, BeforeApplicationShutdown {
  readonly #mailbox: Mailbox;
  readonly #stop = new AbortController();
  #running?: Promise<void>;
  #intervalsLeft: number;

  constructor(
    private readonly setup: Setup,
    private readonly store: Store,
    private readonly intake: Intake,
    private readonly replies: Replies,
    private readonly tickets: Tickets,
    private readonly ending: Ending,
    private readonly logger: Logger,
  ) {
    const { config, settings } = setup;
    this.#intervalsLeft = settings.REDRESS_MAIL_INTERVALS ?? Infinity;
    this.#mailbox = openMailbox({
      url: mailboxUrlOf(config, { MAIL: settings.MAIL }),
      config,
      handler: (raw) => intake.take(this.#mailbox.name, raw),
      log: logger,
    });
  }

  /** An install that says it is ready listens for mail. */
  onApplicationBootstrap(): Promise<void> {
    return new Promise((begun) => {
      this.#running = this.#run(begun).finally(begun);
    });
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.#stop.abort();
    await Promise.race([this.#running, sleep(stopPatience, undefined, { ref: false })]);
  }

  async #run(begun: () => void): Promise<void> {
    const { signal } = this.#stop;
    const lastLook = Date.now() + (this.#intervalsLeft - 1) * this.setup.config.pollSeconds * 1000;
    while (!signal.aborted && this.#intervalsLeft > 0) {
      try {
        const lease = await MailboxLease.take(this.store.database, this.#mailbox.name);
        if (lease) await this.#attend(lease, begun);
        else this.logger.debug('Another daemon reads the mailbox');
      } catch (err) {
        this.logger.warn({ err }, 'The mailbox is not read, as the database does not answer');
      }
      begun();
      if (Date.now() >= lastLook) break;
      await pause(pauses.standby, signal);
    }
    if (!signal.aborted) this.ending.whenDone();
  }

  async #attend(lease: MailboxLease, begun: () => void): Promise<void> {
    const over = new AbortController();
    const signal = AbortSignal.any([over.signal, this.#stop.signal]);
    const { name, kind } = this.#mailbox;
    const duties: Promise<void>[] = [];
    try {
      this.logger.info({ mailbox: name }, 'Reading the mailbox');
      await this.#report(lease);
      if (kind === 'smtp') await this.#poll();
      begun();
      duties.push(
        this.#keepLease(lease, signal),
        this.#intervalsLeft === Infinity ? this.#read(signal) : this.#readIntervals(signal),
        this.#repeat('Retries', pauses.chores, signal, () => this.intake.retryAll(name, signal)),
        this.#repeat('Replies', pauses.chores, signal, () => this.replies.sendDue(name, signal)),
        this.#repeat('Upkeep', pauses.upkeep, signal, () => this.#dropOldRecords(signal)),
      );
      await Promise.race(duties);
    } finally {
      over.abort();
      await this.#mailbox.stop();
      await Promise.allSettled(duties);
      // The daemon may not run again for long.
      if (this.#intervalsLeft === 0) await this.#lastChores(lease);
      await lease.release();
    }
  }

  async #keepLease(lease: MailboxLease, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.#report(lease);
      await pause(pauses.report, signal);
    }
  }

  async #report(lease: MailboxLease): Promise<void> {
    const { problem, checkedAt: readTime } = this.#mailbox.status();
    const address = configuredAddress(this.setup.config);
    await lease.renew({ address, schemaId: await this.tickets.schemaId(), problem, readTime });
  }

  async #read(signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    this.#mailbox.start();
    await once(signal, 'abort');
  }

  async #readIntervals(signal: AbortSignal): Promise<void> {
    while (this.#intervalsLeft > 0 && !signal.aborted) {
      await this.#poll();
      this.#intervalsLeft--;
      // A listener takes its mail during the interval.
      if (this.#intervalsLeft > 0 || this.#mailbox.kind === 'smtp')
        await pause(this.setup.config.pollSeconds * 1000, signal);
    }
  }

  async #poll(): Promise<void> {
    try {
      this.logger.debug(await this.#mailbox.poll(), 'Looked at the mailbox');
    } catch (thrown) {
      this.logger.warn(`The mailbox cannot be read: ${reasonOf(thrown)}`);
    }
  }

  async #lastChores(lease: MailboxLease): Promise<void> {
    const { signal } = this.#stop;
    const note = (err: unknown) => this.logger.warn({ err }, 'Work is left for the next run');
    await this.intake.retryAll(this.#mailbox.name, signal).catch(note);
    await this.replies.sendDue(this.#mailbox.name, signal).catch(note);
    await this.#report(lease).catch(note);
  }

  async #dropOldRecords(signal: AbortSignal): Promise<void> {
    const days = this.setup.settings.REDRESS_MAIL_KEEP_DAYS;
    for (let more = true; more && !signal.aborted;)
      more = await this.store.database.work((work) => dropOldMail(work, days));
  }

  /** The pause doubles while the duty fails. */
  async #repeat(what: string, usual: number, signal: AbortSignal, duty: () => Promise<void>): Promise<void> {
    for (let wait = usual; !signal.aborted;) {
      try {
        await duty();
        wait = usual;
      } catch (thrown) {
        this.logger.warn(`${what} will be tried again: ${reasonOf(thrown)}`);
        wait = Math.min(wait * 2, pauses.longestAfterFailure);
      }
      await pause(wait, signal);
    }
  }
}
