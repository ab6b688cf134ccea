import { Injectable } from '@nestjs/common';
import { assertAdministrator } from '@redress/access';
import { Refusal, type CallContext, type Outcome, type Rehearsable, type Traced } from '@redress/model';
import { Programs } from '@redress/service-kit';
import { AdministratorSql, Store, type Caller, type Lane, type Work } from '@redress/store';
import { Tracer } from '@redress/workflow';
import { MenuFiles } from '../menus/menu-files.js';
import { Peers } from '../peers/peers.js';
import { EntryCall, type CallOptions } from './entry-call.js';

interface Tracing<Empty> {
  readonly request: Rehearsable;
  /** What the trace calls the operation. */
  readonly name: string;
  /** The answer to a traced call that was refused, apart from its messages and its trace. */
  readonly ifRefused: Empty;
}

/** Runs calls that can set off workflow, each as one transaction with the tasks that are to follow it. */
@Injectable()
export class CallRunner {
  constructor(
    private readonly store: Store,
    private readonly programs: Programs,
    private readonly sql: AdministratorSql,
    private readonly menuFiles: MenuFiles,
    private readonly peers: Peers,
  ) {}

  begin(caller: Caller, work: Work, options?: CallOptions): EntryCall {
    const { programs, sql, menuFiles, peers } = this;
    return new EntryCall(caller, work, { programs, sql, menuFiles, peers, meter: this.store.meter }, options);
  }

  serve<T>(context: CallContext, lane: Lane, body: (call: EntryCall) => Promise<T>): Promise<T> {
    return this.store.callers.serve(context, lane, (caller, work) => complete(this.begin(caller, work), body));
  }

  /** For what the server does of its own accord. See `Callers.serveAs`. */
  serveAs<T>(login: string, context: CallContext, body: (call: EntryCall) => Promise<T>): Promise<T> {
    return this.store.callers.serveAs(login, context, (caller, work) => complete(this.begin(caller, work), body));
  }

  /** Like `serve`, and as a dry run or with a trace if the request asks for that. */
  trace<T extends Outcome, Empty>(
    context: CallContext,
    lane: Lane,
    { request, name, ifRefused }: Tracing<Empty>,
    body: (call: EntryCall) => Promise<T>,
  ): Promise<(T | Empty) & Outcome & Traced> {
    const { trace = false, dryRun = false } = request;
    if (!trace && !dryRun) return this.serve(context, lane, body);

    return this.store.callers.serve(context, lane, async (caller, work) => {
      if (trace) assertAdministrator(caller.principal, 'ask for a trace');
      await work.confirm();
      if (dryRun) work.rehearse();
      const tracer = caller.principal.administrator ? new Tracer(name) : undefined;
      try {
        return { ...(await complete(this.begin(caller, work, { tracer, dryRun }), body)), trace: tracer?.finish() };
      } catch (thrown) {
        if (!trace || !(thrown instanceof Refusal)) throw thrown;
        work.rehearse();
        return { ...ifRefused, refused: true, messages: thrown.messages, trace: tracer?.finish(thrown) };
      }
    });
  }
}

/** Runs the body of a call, and stores the tasks that are to follow its commit. */
export async function complete<T>(call: EntryCall, body: (call: EntryCall) => Promise<T>): Promise<T> {
  try {
    const result = await body(call);
    if (call.run.hasTasks || call.distribution.hasUpdates) await call.queueTasks();
    return result;
  } catch (thrown) {
    const earlier = call.run.messages;
    throw thrown instanceof Refusal && earlier.length > 0 ? new Refusal([...thrown.messages, ...earlier]) : thrown;
  }
}
