import { type Calibration, type Mode, type PageForm, singleCapcode, type Transmission } from "#core";
import { modeInfo } from "../../wasm/modes";
import type { Offers } from "./useSender";

/** Long enough to turn a knob while watching a meter. */
export const CALIBRATION_SECONDS = 30;

/** Everything that the form can send as it stands. */
export function offersOf(mode: Mode, page: PageForm, transmission: Transmission | undefined) {
  const stem = mode.replace("/", "x");
  const calibration = (kind: Calibration) => ({
    programme: { send: "calibration", kind, mode, seconds: CALIBRATION_SECONDS } as const,
    name: `${stem}-${kind}`,
  });
  const { protocol } = modeInfo(mode);
  const capcode = singleCapcode(page.capcode);
  return {
    reversals: calibration("reversals"),
    "carrier-null": calibration("carrier-null"),
    ...(transmission && { pages: { programme: { send: "pages", transmission }, name: stem } }),
    ...(capcode !== undefined && {
      search: {
        programme: { send: "search", protocol, capcode, numeric: page.kind === "numeric" },
        name: `${protocol}-search`,
      },
    }),
  } satisfies Offers;
}
