import { once } from "../state/once";

/** The loader of a WebAssembly module, which fetches and starts it once in each page or Worker. */
export const onDemand = <Module extends { default(): Promise<unknown> }>(fetchScript: () => Promise<Module>) =>
  once(async (forget): Promise<Module> => {
    try {
      const module = await fetchScript();
      await module.default();
      return module;
    } catch (error) {
      // A download that failed may work the next time.
      forget();
      throw error;
    }
  });
