import { megahertz } from "../../pages";
import { FALLBACK_MEGABYTES } from "../../recordings/fallback";
import { portapackTxtOf } from "../../recordings/halves";
import { cancel, clear, remove, retry } from "../../recordings/queue";
import { type Item, isBusy, items, lengthOf, selection } from "../../recordings/state";
import { usePart } from "../../state/watch";
import { Badge, Button, count, Disclosure, Notice, Panel, sentence } from "../../ui";
import { Failures, TrueRateForm } from "./Failures";
import { SampleForm } from "./SampleForm";
import { duration, rateText } from "./words";

/** The files, each with its progress or its outcome. */
export function Recordings() {
  const all = items.value;
  const shown = usePart(() => selection.value.recording);
  const busy = all.filter(isBusy);
  const cancelAll = () => {
    for (const { source } of busy) cancel(source.id);
  };
  const actions = (
    <>
      {busy.length > 1 && (
        <Button variant="quiet" small onClick={cancelAll}>
          Cancel all
        </Button>
      )}
      <Button variant="quiet" small onClick={clear}>
        Clear
      </Button>
    </>
  );
  return (
    <Panel title="Recordings" help="decode/files" actions={actions}>
      <ul class="recordings">
        {all.map((item) => (
          <Recording key={item.source.id} item={item} shown={item.source.id === shown} />
        ))}
      </ul>
    </Panel>
  );
}

function shapeText(item: Item): string {
  const { info, iq, converted } = item;
  if (!info) return "";
  const length = lengthOf(item);
  return [
    converted ? "decoded by the browser" : info.format,
    iq ? "IQ" : (["mono", "stereo"][info.channels - 1] ?? `${info.channels} channels`),
    !converted && rateText(info.rate, iq) + (item.source.trueRate ? ", as you set it" : ""),
    iq && info.centre_hz != null && `${megahertz(info.centre_hz)} MHz`,
    length !== undefined && duration(length),
  ]
    .filter(Boolean)
    .join(" · ");
}

function Recording({ item, shown }: { item: Item; shown: boolean }) {
  const { id, hints } = item.source;
  const show = () => {
    if (!shown) selection.value = { recording: id };
  };
  return (
    <li
      class="recording"
      data-status={item.status}
      data-seconds={item.seconds}
      aria-current={shown && item.info ? "true" : undefined}
    >
      <div class="recording-title">
        {item.info ? (
          <button type="button" class="recording-name" title="Show its signal" onClick={show}>
            {hints.name}
          </button>
        ) : (
          <span class="recording-name">{hints.name}</span>
        )}
        <span class="muted">{shapeText(item)}</span>
      </div>
      <div class="recording-state">
        <State item={item} />
        {item.status === "stopped" && (
          <Button small icon="undo" aria-label={`Start again on ${hints.name}`} onClick={() => retry(id)}>
            Start again
          </Button>
        )}
        {isBusy(item) ? (
          <Button small aria-label={`Cancel ${hints.name}`} onClick={() => cancel(id)}>
            Cancel
          </Button>
        ) : (
          <Button variant="quiet" small icon="close" aria-label={`Remove ${hints.name}`} onClick={() => remove(id)} />
        )}
      </div>
      <Outcome item={item} />
    </li>
  );
}

function State({ item }: { item: Item }) {
  const { status, seconds, pages, damaged, failures, shortfall, fault, source } = item;
  const length = lengthOf(item);
  const found = count(pages, "page");
  if (status === "decoding" || status === "stopping") {
    const share = length ? Math.min(1, seconds / length) : undefined;
    return (
      <>
        <progress value={share} aria-label={`Decoding ${source.hints.name}`} />
        <span class="recording-count">{share === undefined ? found : `${Math.floor(100 * share)} % · ${found}`}</span>
      </>
    );
  }
  const isFaultless = pages > 0 && damaged === 0 && failures.length === 0 && !shortfall;
  return (
    <span role="status">
      {status === "waiting" && <Badge>Waiting</Badge>}
      {status === "stopped" && <Badge>{`Cancelled at ${duration(seconds)} · ${found}`}</Badge>}
      {status === "done" && isFaultless && <Badge tone="success">{found}</Badge>}
      {status === "done" && !isFaultless && (
        <>
          {pages === 0 ? (
            <Badge tone="warning">No pages</Badge>
          ) : (
            <Badge>{count(pages - damaged, "intact page")}</Badge>
          )}{" "}
          {damaged > 0 && <Badge tone="error">{damaged} damaged</Badge>}{" "}
          {failures.length > 0 && <Badge tone="error">{failures.length} failed</Badge>}
        </>
      )}
      {fault?.kind === "UnknownRate" && <Badge tone="info">Needs its rate</Badge>}
      {fault && fault.kind !== "UnknownRate" && (
        <Badge tone="error">{seconds > 0 ? `Only ${found}` : "Not read"}</Badge>
      )}
    </span>
  );
}

function Outcome({ item }: { item: Item }) {
  const { fault, diagnosis, info, seconds, source } = item;
  const headerless = info ? info.headerless : fault?.kind === "UnknownFormat" || source.hints.rate;
  const mayOverrule = !item.converted && (source.trueRate !== undefined || (info !== undefined && !fault));
  const describe = !headerless ? (
    mayOverrule && (
      <Disclosure summary="Change its sample rate">
        <TrueRateForm item={item} />
      </Disclosure>
    )
  ) : (
    <Disclosure
      summary={fault?.kind === "UnknownFormat" ? "Is it raw samples, with no header?" : "Change its format or rate"}
    >
      <SampleForm item={item} />
    </Disclosure>
  );
  if (fault?.kind === "UnknownRate") {
    const txt = portapackTxtOf(source.hints.name ?? "");
    return (
      <Notice title="What rate was it recorded at?">
        {sentence(fault.message)}
        {txt && ` A PortaPack notes it in ${txt}: add that file too, or give the rate here.`}
        <SampleForm item={item} />
      </Notice>
    );
  }
  if (fault) {
    return (
      <Notice
        tone="error"
        help="decode/files"
        title={seconds > 0 ? `It could only be read up to ${duration(seconds)}` : undefined}
      >
        {fault.kind !== "Unsupported"
          ? sentence(fault.message)
          : source.bytes.size > FALLBACK_MEGABYTES * 1e6
            ? `It is too large. A file of this kind is left to the browser's own decoder, which is given up to ${FALLBACK_MEGABYTES} MB. Cut it shorter, or save its sound as WAV or FLAC, which may have any size.`
            : `${sentence(fault.message)} The browser's own decoder did not read it either. If it has sound, save that as WAV or FLAC.`}
        {fault.kind === "MissingPart" && " Add that one too."}
        {describe}
      </Notice>
    );
  }
  const mayBeRate = diagnosis !== undefined || item.failures.some(({ fault }) => fault.why === "other-speed");
  return (
    <>
      {item.shortfall && <Notice tone="warning">{item.shortfall}</Notice>}
      {item.failures.length > 0 ? <Failures item={item} /> : diagnosis && <Notice tone="warning">{diagnosis}</Notice>}
      {(mayBeRate || source.trueRate !== undefined) && describe}
    </>
  );
}
