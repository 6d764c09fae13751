export type ReceiverModule = typeof import("#receiver");

let loading: Promise<ReceiverModule> | undefined;

/** The whole WebAssembly module, receiver and file readers included. It loads once in each page or Worker. */
export function loadReceiver(): Promise<ReceiverModule> {
  loading ??= load().catch((error: unknown) => {
    // A download that failed may work the next time.
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load() {
  const module = await import("#receiver");
  await module.default();
  return module;
}
