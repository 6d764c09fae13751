import { effect } from "@preact/signals";
import { createPreference } from "./remembered";

/** Large type is for a projector. Every length but those inside a canvas follows the root's size of type. */
export const typeSize = createPreference("type", ["normal", "large"]);

effect(() => {
  document.documentElement.dataset.type = typeSize.value;
});
