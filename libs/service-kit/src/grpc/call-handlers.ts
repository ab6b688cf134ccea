import {
  status,
  type handleClientStreamingCall,
  type handleServerStreamingCall,
  type handleUnaryCall,
  type UntypedHandleCall,
} from '@grpc/grpc-js';
import { Injectable } from '@nestjs/common';
import { asBuffer, headerNames, toGrpcError, type Method, type Service } from '@redress/api';
import type { CallContext } from '@redress/model';
import { Logger } from '../logger.js';
import { Metrics } from '../metrics.js';
import { counterFor } from '../monitoring/call-counts.js';
import { Edge } from '../monitoring/edge.js';
import { Shutdown, shuttingDown } from '../shutdown.js';
import { asRefusal } from '../unexpected.js';
import { GrpcCallContext, type GrpcCall } from './call-context.js';
import { send, untilCleanEnd } from './streams.js';

/** A provider's method, in the model's types. */
export type Implementation = (context: CallContext, request: unknown) => unknown;

interface Served extends Method {
  /** Other services get messages as they are. */
  readonly internal: boolean;
  readonly count: ReturnType<typeof counterFor>;
}

/** Turns methods in the model's types into grpc-js handlers of bytes. */
@Injectable()
export class CallHandlers {
  constructor(
    private readonly logger: Logger,
    private readonly metrics: Metrics,
    private readonly shutdown: Shutdown,
    private readonly edge: Edge,
  ) {}

  handlerFor(service: Service, method: Method, implementation: Implementation): UntypedHandleCall {
    const served = { ...method, internal: service.internal, count: counterFor(service, method) };
    return this[method.kind](served, implementation);
  }

  private encode(method: Served, context: CallContext, response: unknown): Buffer {
    return asBuffer(method.response.encode(method.internal ? response : this.edge.answer(response, context)));
  }

  private unary(method: Served, implementation: Implementation): handleUnaryCall<Buffer, Buffer> {
    return (call, answer) =>
      void this.run(method, call, answer, async (context) => {
        answer(null, this.encode(method, context, await implementation(context, method.request.decode(call.request))));
      });
  }

  private clientStream(method: Served, implementation: Implementation): handleClientStreamingCall<Buffer, Buffer> {
    return (call, answer) => {
      async function* requests() {
        for await (const bytes of untilCleanEnd(call)) yield method.request.decode(bytes);
      }
      void this.run(method, call, answer, async (context) => {
        answer(null, this.encode(method, context, await implementation(context, requests())));
      });
    };
  }

  private serverStream(method: Served, implementation: Implementation): handleServerStreamingCall<Buffer, Buffer> {
    return (call) => {
      const fail = (failure: Error) => call.emit('error', failure);
      void this.run(method, call, fail, async (context) => {
        const request = method.request.decode(call.request);
        const pump = async () => {
          for await (const response of implementation(context, request) as AsyncIterable<unknown>) {
            if (context.signal.aborted || !(await send(call, this.encode(method, context, response)))) return;
          }
        };
        await (method.endless ? this.untilShutdown(context, pump) : pump());
        call.end();
      });
    };
  }

  private untilShutdown(context: GrpcCallContext, pump: () => Promise<void>): Promise<void> {
    return new Promise((done, fail) => {
      const forget = this.shutdown.onBegin(() => {
        fail(shuttingDown());
        context.abort();
      });
      pump().finally(forget).then(done, fail);
    });
  }

  private async run(
    method: Served,
    call: GrpcCall,
    fail: (failure: Error) => void,
    work: (context: GrpcCallContext) => Promise<void>,
  ): Promise<void> {
    const began = performance.now();
    let context: GrpcCallContext | undefined;
    let code = status.OK;
    let number: number | undefined;
    try {
      context = new GrpcCallContext(call);
      await work(context);
    } catch (thrown) {
      const about = { call: method.path, requestId: call.metadata.get(headerNames.requestId)[0] };
      if (call.cancelled) {
        this.logger.debug({ err: thrown, ...about }, 'A call ended after its caller had gone');
      } else {
        const refusal = asRefusal(thrown, this.logger, about);
        const failure = toGrpcError(method.internal ? refusal : this.edge.refuse(refusal, context));
        [code, number] = [failure.code, refusal.number];
        fail(failure);
      }
    }
    if (call.cancelled) code = status.CANCELLED;
    else context?.markAnswered();
    const milliseconds = performance.now() - began;
    this.metrics.countCall(method.path, status[code], milliseconds);
    method.count(this.edge.counts, milliseconds);
    if (!method.internal && this.edge.logs.isOn('api')) {
      this.edge.logCall(method.rpcName, context?.token, status[code], number, milliseconds);
    }
  }
}
