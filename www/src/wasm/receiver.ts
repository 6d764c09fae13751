import { once } from "../state/once";

export type ReceiverModule = typeof import("#receiver");

/** The whole WebAssembly module, receiver and file readers included. It loads once in each page or Worker. */
export const loadReceiver = once(async (forget): Promise<ReceiverModule> => {
  try {
    const module = await import("#receiver");
    await module.default();
    return module;
  } catch (error) {
    // A download that failed may work the next time.
    forget();
    throw error;
  }
});
