import { useEffect, useState } from "preact/hooks";
import { type Mode, type Programme, singleCapcode } from "#core";
import type { Measurement, PathReport } from "#receiver";
import { Notice } from "../../../ui";
import { loadReceiver } from "../../../wasm/receiver";
import { useLatest } from "../../../wasm/useLatest";
import { Fold } from "../Fold";
import { Buttons, type SetUpProps } from "../SetUp";
import { type Item, laterOffers, type Offers } from "../useSender";
import { bench, keepPath } from "./bench";
import { Listener } from "./Listener";
import { choosePath } from "./PathField";

/** A path's file is far smaller than any recording of the probe. */
const LARGEST_PATH_BYTES = 100_000;

/** Puts what `make` gives on offer, for as long as the component is shown and `key` stays the same. */
function useOffer(item: Item, key: string, make: (() => Promise<Offers[Item]>) | undefined) {
  const { result, failure, fresh } = useLatest(key, make);
  useEffect(() => {
    if (!fresh || !result) return;
    laterOffers.value = { ...laterOffers.value, [item]: result };
    return () => {
      const { [item]: _, ...others } = laterOffers.value;
      laterOffers.value = others;
    };
  }, [fresh, result]);
  return { isPending: make !== undefined && !fresh, failure: fresh ? failure : undefined };
}

export function MeasureRadio(props: SetUpProps) {
  const { sender, signal } = props;
  const probe = useOffer("probe", "", async () => ({
    programme: (await loadReceiver()).probeProgramme(),
    name: "probe",
  }));
  const [found, setFound] = useState<{ report: PathReport; name: string } | "page">();
  const onMeasured = (measurement: Measurement | undefined) => {
    if (!measurement || !("path" in measurement)) return setFound(measurement && "page");
    // The probe went out with the polarity that is set, and pages will too. The path is that of the radio alone.
    const { path } = measurement.path;
    const sign = signal.options.invert ? -1 : 1;
    const name = keepPath({ ...path, response: path.response.map(([re, im]) => [sign * re, sign * im]) });
    setFound({ report: measurement.path, name });
    choosePath(name, { invert: undefined });
  };
  const takeFile = async (file: File) => {
    if (file.size > LARGEST_PATH_BYTES && !file.name.endsWith(".json")) return false;
    const path = (await loadReceiver()).readPath(await file.slice(0, LARGEST_PATH_BYTES).text());
    if (path) choosePath(keepPath(path));
    else if (file.name.endsWith(".json")) throw new Error("this file holds no whole path");
    return path !== undefined;
  };
  return (
    <>
      <p class="encode-help">
        A probe of 14 s goes through the radio while a dongle beside it listens. Each page is then shaped for what was
        heard. Turn the volume well up, and leave it there. {!signal.radio && "Key the radio for the whole probe. "}
        This was tried only in simulation.
      </p>
      <Listener
        sender={sender}
        item="probe"
        action="Measure with the dongle"
        onMeasured={onMeasured}
        takeFile={takeFile}
      />
      {probe.failure && <Notice tone="error">{probe.failure}</Notice>}
      {found === "page" && (
        <Notice tone="error">That holds a page, and not the probe. “Check my transmitter” takes pages.</Notice>
      )}
      {typeof found === "object" && found.name === signal.path && (
        <Notice tone={found.report.advice.length > 0 ? "warning" : "success"} title={`Measured, as “${found.name}”`}>
          {[found.report.summary, ...found.report.advice].map((line) => (
            <p key={line}>{line}</p>
          ))}
          {found.report.advice.length > 0 && <p>After any change, measure again.</p>}
        </Notice>
      )}
      <Fold summary="Record the probe with another receiver">
        <p class="encode-help">
          Record IQ or a discriminator’s flat audio, and open that above. An earphone socket will not do.
        </p>
        <Buttons sender={sender} item="probe" name="the probe" />
      </Fold>
      <Fold summary="I have no dongle">
        <Typical {...props} />
      </Fold>
    </>
  );
}

function Typical({ sender, mode, page }: SetUpProps) {
  const [capcode, numeric] = [singleCapcode(page.capcode), page.kind === "numeric"];
  const make = async (mode: Mode, capcode: number) => ({
    programme: await bench.ask<Programme>((calls) => calls.typicalSequence(mode, capcode, numeric)),
    name: "typical-paths",
  });
  const { isPending, failure } = useOffer(
    "typical",
    `${mode} ${capcode} ${numeric}`,
    capcode === undefined ? undefined : () => make(mode, capcode),
  );
  return (
    <>
      <p class="encode-help">
        This calls capcode <span class="mono">{page.capcode}</span> through four typical paths, both ways up. The page
        that arrives names the path to choose, and says whether to change Invert{numeric && ": 1 for yes"}. Of 24
        simulated radios, one of these got through to 22 at 2400 bit/s, 17 at 1200 and 8 at 512.
      </p>
      <Buttons sender={sender} item="typical" name="the typical paths" />
      {isPending && (
        <p class="field-hint" role="status">
          Shaping eight pages
        </p>
      )}
      {capcode === undefined && <p class="field-hint">It needs a single capcode.</p>}
      {failure && <Notice tone="error">{failure}</Notice>}
    </>
  );
}
