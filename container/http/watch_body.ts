/**
 * The same response, which calls `done` once its body has been read to the end, has failed, or has
 * been cancelled by the reader or by `signal`. `run` wraps each read of the original body.
 */
export function watchBody(
  response: Response,
  { signal, done, run }: { signal?: AbortSignal; done(): void; run<T>(read: () => T): T },
): Response {
  const reader = response.body!.getReader();
  let output: ReadableStreamDefaultController<Uint8Array>;
  let finished = false;

  function finish(): void {
    finished = true;
    signal?.removeEventListener("abort", abort);
    done();
  }
  function cancel(reason: unknown): Promise<void> {
    // Not awaited first: a source that is stuck in a read would hold its scope for ever.
    const cancelled = run(() => reader.cancel(reason));
    finish();
    return cancelled;
  }
  function abort(): void {
    output.error(signal!.reason);
    cancel(signal!.reason).catch(() => {});
  }

  const body = new ReadableStream<Uint8Array>({
    start(controller): void {
      output = controller;
    },
    async pull(): Promise<void> {
      try {
        const { value, done } = await run(() => reader.read());
        if (finished) return;
        if (!done) return output.enqueue(value);
        output.close();
      } catch (error) {
        if (finished) return;
        output.error(error);
      }
      finish();
    },
    cancel,
    // Read on demand only, so that the end of the source is the end of the sending.
  }, { highWaterMark: 0 });

  if (signal?.aborted) abort();
  else signal?.addEventListener("abort", abort);
  return new Response(body, response);
}
