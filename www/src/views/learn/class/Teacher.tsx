import { useEffect, useState } from "preact/hooks";
import { play, playback, stop } from "../../../devices/audio/player";
import { typeSize } from "../../../state/largeType";
import { alpha, trySample } from "../../../teaching/specimen";
import { Button, Checkbox, errorText, Notice, Panel, sentence, Term, TextField, ViewHeader } from "../../../ui";
import { encodeAddress } from "../example";
import { MessageField } from "../parts";
import { CLASS_MODE, EVERYONE } from "./network";
import { QrCode } from "./QrCode";
import "./class.css";

/** Why phones cannot use this address, if they cannot. */
function obstacle() {
  if (/^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname)) return "It leads to this computer only.";
  return isSecureContext ? undefined : "It does not start with https, so a phone will not lend it its microphone.";
}

/** The page on the projector: the way in for the phones, and the transmitter. */
export function Teacher() {
  const link = new URL("#/learn/pager", location.href).href;
  const large = typeSize.value === "large";
  const problem = obstacle();
  return (
    <div class="contents stack">
      <ViewHeader title="Phones as pagers">
        Your loudspeaker is the transmitter, and every phone in the room a <Term name="pager">pager</Term>.
      </ViewHeader>
      <div class="class-desk">
        <Panel title="1. Scan this, and press “Switch on”">
          <QrCode text={link} />
          <p class="class-link mono">
            <a href={link} target="_blank" rel="noopener">
              {link}
            </a>
          </p>
        </Panel>
        <div class="stack">
          <Transmitter />
          <Checkbox
            label="Large type, for a projector"
            checked={large}
            onChange={(on) => typeSize.set(on ? "large" : "normal")}
          />
          {problem && (
            <Notice tone="warning" title="Phones cannot use this address">
              {problem} Put PagerLab on a static host with HTTPS, and open this page there.
            </Notice>
          )}
        </div>
      </div>
      <div class="prose">
        <h2>Things to try</h2>
        <ol class="steps">
          <li>Call everyone, to see which phones hear you. If some do not, turn the volume up and ask for quiet.</li>
          <li>Ask for one phone’s number, and call it. Every phone hears the same sound, but only one beeps.</li>
          <li>Call a number that is one higher. Nothing beeps, and nothing tells you that the page went nowhere.</li>
          <li>
            Send someone a secret. Then have the others open “Calls that this pager ignored”. Paging is not private: a
            pager that ignores a page is only being polite.
          </li>
          <li>Clap while a page is playing. Some phones correct it, some mark it as damaged, and some miss it.</li>
        </ol>
        <p class="aside">
          The page travels as two audible tones, where a real one travels by radio. The bits are the same. No server
          takes part, and the phones record nothing.
        </p>
      </div>
    </div>
  );
}

function Transmitter() {
  const [capcodes, setCapcodes] = useState(String(EVERYONE));
  const [text, setText] = useState("Good morning, class");
  const [failure, setFailure] = useState<string>();
  const playing = playback.value !== undefined;
  useEffect(() => stop, []);
  const page = trySample({ mode: CLASS_MODE, capcodes, content: alpha(text) });
  const refusal = "reason" in page ? page : undefined;

  const submit = (event: Event) => {
    event.preventDefault();
    setFailure(undefined);
    if (playing) return stop();
    if ("reason" in page) return;
    try {
      play({ programme: { send: "pages", transmission: page.transmission }, options: { signal: "tones" } }, () => {});
    } catch (error) {
      setFailure(sentence(errorText(error)));
    }
  };
  return (
    <Panel title="2. Call one of them">
      <form class="stack" onSubmit={submit}>
        <TextField
          label="Capcode"
          term="capcode"
          mono
          value={capcodes}
          onInput={setCapcodes}
          hint={`The number on a phone’s pager, or several. ${EVERYONE} calls everyone.`}
          error={refusal?.field === "capcode" ? refusal.reason : undefined}
        />
        <MessageField
          value={text}
          onInput={setText}
          error={refusal?.field === "capcode" ? undefined : refusal?.reason}
        />
        <div class="cluster">
          <Button type="submit" variant="primary" icon={playing ? "stop" : "play"} disabled={!playing && !!refusal}>
            {playing ? "Stop" : "Play"}
          </Button>
          <a href={encodeAddress({ mode: CLASS_MODE, capcode: capcodes, text, signal: "tones" })}>See its bits</a>
        </div>
        {failure && <Notice tone="error">{failure}</Notice>}
      </form>
    </Panel>
  );
}
