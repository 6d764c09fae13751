import type { Diagnosis } from "#receiver";
import { Notice } from "../../ui";
import { searchedHz } from "./source";
import { reading } from "./state";

/** Rust's own words for these speak of a recording. A band with only noise in it is told beside the scope. */
function wordsFor(diagnosis: Diagnosis, audio: boolean): [title: string, advice: string] | undefined {
  switch (diagnosis.saw) {
    case "silence":
      return [
        "The input is silent",
        audio ? "Check the cable, the volume and the device." : "Plug the dongle in again.",
      ];
    case "noise":
      return audio ? ["Only noise or other sound so far", "A channel can be quiet for minutes."] : undefined;
    case "tone":
      return audio
        ? [`A steady tone of about ${diagnosis.hz} Hz`, "Check the frequency, and use narrow FM."]
        : undefined;
    case "unsupported-speed":
      return [
        `A signal at about ${diagnosis.baud} baud`,
        "Neither POCSAG nor FLEX has that speed. It is of another kind, or the input does not run at the sample rate that it states.",
      ];
    case "data-without-sync":
      return [`Data at ${diagnosis.baud} baud, but no sync word`, "The signal may be of another kind."];
    case "preamble-without-sync":
      return [`A preamble at ${diagnosis.baud} baud, but no sync word`, "The signal may be too weak or distorted."];
    case "idle-only":
      return ["A pager transmitter is heard", "It has sent no page so far."];
  }
}

/** What the receiver makes of a source that has given no page. */
export function Diagnosed() {
  const { diagnosis, stream } = reading.value ?? {};
  const searching = searchedHz.value !== undefined;
  const words = diagnosis && !searching && wordsFor(diagnosis, stream?.kind === "audio");
  return words ? <Notice title={words[0]}>{words[1]}</Notice> : null;
}
