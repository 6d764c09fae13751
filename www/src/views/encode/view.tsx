import { useCallback, useMemo, useRef, useState } from "preact/hooks";
import { compose, type PageForm, planSignal, type Transmission } from "#core";
import { useLinkRule } from "../../state/link";
import { route } from "../../state/route";
import { Notice, Panel, Term, ViewHeader } from "../../ui";
import { Later, LoadFailure } from "../../wasm/Later";
import { useLatest } from "../../wasm/useLatest";
import { Bits } from "./Bits";
import { Connection } from "./Connection";
import { Fold } from "./Fold";
import { readForm, readingOf, refusalsOf, setPages } from "./form";
import { offersOf } from "./offers";
import { PageFields } from "./PageFields";
import { needsLetters, PageOptions, RareOptions } from "./PageOptions";
import { Queue } from "./Queue";
import { SetUp } from "./SetUp";
import { Prediction, useShaping, withShaped } from "./Shaping";
import { readSignal } from "./signal";
import { obstacle, Transport } from "./Transport";
import { usePaused } from "./usePaused";
import { laterOffers, type Offers, useSender } from "./useSender";
import "./encode.css";

/** The same object for as long as it says the same, so that a change elsewhere in the address costs nothing. */
function useSettled<T>(value: T) {
  return useMemo(() => value, [JSON.stringify(value)]);
}

function selectCapcode() {
  const input = document.querySelector<HTMLInputElement>(".encode-page input[type=text]");
  input?.focus();
  input?.select();
}

export default function Encode() {
  const { params } = route.value;
  useLinkRule(() => ({ embeds: true }));
  const { network, pages, unread } = useSettled(useMemo(() => readForm(params), [params]));
  const signal = useSettled(useMemo(() => readSignal(params), [params]));
  const isShaped = signal.path !== undefined;
  const encoded = usePaused(pages);
  const composition = useMemo(
    () => compose({ ...network, short_runs: isShaped }, encoded),
    [network, encoded, isShaped],
  );

  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, pages.length - 1);
  const page = pages[index] as PageForm;
  const edit = (changes: Partial<PageForm>) =>
    setPages(pages.with(index, { ...page, ...changes, ...("text" in changes && { fixed_codes: false }) }));
  const refused = refusalsOf(composition.refusals, index);
  // A refused letter is most often cured by another set. The choice then comes up to the form, and stays there.
  const lettersAreNear = useRef(false);
  lettersAreNear.current ||= needsLetters({ page, refused });

  const [flipped, setFlipped] = useState<{ from?: Transmission; to: Transmission }>();
  const composed = composition.transmission ?? undefined;
  const transmission = composed && flipped?.from === composed ? flipped.to : composed;
  const onFlipped = useCallback((to: Transmission) => setFlipped({ from: composed, to }), [composed]);
  const offers = useMemo(() => offersOf(network.mode, page, transmission), [network.mode, page, transmission]);
  // The settings are checked against reversals, which can be planned even while a page is refused.
  const check = useMemo(() => planSignal(offers.reversals.programme, signal.options), [network.mode, signal]);
  const shaping = useShaping(signal.path, transmission, network.mode);
  const ready = useMemo(
    () => withShaped({ ...offers, ...laterOffers.value }, shaping),
    [offers, laterOffers.value, shaping],
  );
  const sendable: Offers = check.refusal || encoded !== pages ? {} : ready;
  const sender = useSender(sendable, signal);
  const { radio } = signal;
  const { result: parts, failure } = useLatest("", radio && (async () => (await import("./radio")).load()));
  const driven = radio && parts && { radio, offers: sendable, signal, wasm: parts.wasm };

  return (
    <div class="encode">
      <ViewHeader title="Encode">
        Type a <Term name="page">page</Term> for a <Term name="pager">pager</Term>, see its bits.{" "}
        <a href="#/learn/start">New to this? Start here</a>
      </ViewHeader>
      <div class="encode-page stack">
        {unread.length > 0 && (
          <Notice tone="warning" title={`The link's ${unread.join(" and ")} could not be read.`}>
            It may have been cut short. Check the form before you send anything.
          </Notice>
        )}
        <Panel title={pages.length > 1 ? `Page ${index + 1} of ${pages.length}` : "Page"}>
          <PageFields network={network} page={page} refused={refused} onEdit={edit} />
        </Panel>
      </div>
      <div class="encode-page encode-more">
        <Panel>
          <div class="stack">
            <PageOptions
              network={network}
              pages={pages}
              page={page}
              refused={refused}
              networkRefused={refusalsOf(composition.refusals)}
              withLetters={lettersAreNear.current}
              onEdit={edit}
            />
            <Queue
              network={network}
              pages={pages}
              composition={composition}
              index={index}
              onChoose={setChosen}
              onAdded={selectCapcode}
            />
          </div>
        </Panel>
      </div>
      <div class="encode-bits stack">
        {!radio && <Transport sender={sender} composition={composition} signal={signal} check={check} index={index} />}
        {driven && <parts.Console {...driven} problem={obstacle({ composition, signal, check, index })} />}
        {radio && failure && <LoadFailure />}
        <Prediction shaping={shaping} />
        <Bits
          composed={composed}
          sent={transmission}
          charset={network.charset}
          table={network.table}
          reading={readingOf(encoded)}
          page={pages.length > 1 ? encoded[index] : undefined}
          playing={sender.playing}
          traces={shaping?.outcome?.traces}
          onFlipped={onFlipped}
        />
      </div>
      <div class="encode-radio stack">
        <Panel title="Radio" help="transmit">
          <div class="stack">
            <Connection signal={signal} check={check}>
              {driven && <parts.DeviceFields {...driven} />}
            </Connection>
            {driven && <parts.SetUp {...driven} mode={network.mode} page={page} />}
            {!radio && (
              <>
                <SetUp sender={sender} signal={signal} mode={network.mode} page={page} />
                <Fold summary="Test signal for a decoder">
                  <Later load={() => import("./TestSignal")}>
                    {({ TestSignal }) => <TestSignal offer={offers.pages} signal={signal} />}
                  </Later>
                </Fold>
              </>
            )}
          </div>
        </Panel>
        <RareOptions {...{ network, pages, page, refused }} withLetters={!lettersAreNear.current} onEdit={edit} />
      </div>
    </div>
  );
}
