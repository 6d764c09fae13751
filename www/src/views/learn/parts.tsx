// Small pieces that several lessons use.

import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Content, type FieldKind, type Page, printable } from "#core";
import { audibleContext } from "../../devices/audio/session";
import { alpha, trySample } from "../../teaching/specimen";
import { Button, Lcd, PlainOffer, TextField } from "../../ui";

/** Two-level audio at full scale is harsh. */
const VOLUME = 0.2;
const LOST = "\uFFFD";

export function Prose({ title, children }: { title?: string; children: ComponentChildren }) {
  return (
    <div class="prose">
      {title && <h2>{title}</h2>}
      {children}
    </div>
  );
}

/** What to do with the figure that follows. */
export function Try({ children }: { children: ComponentChildren }) {
  return (
    <p class="try">
      <strong>Try it.</strong> {children}
    </p>
  );
}

export function NumberField(props: { label: string; value: string; onInput: (text: string) => void; error?: string }) {
  return <TextField {...props} inputMode="numeric" mono />;
}

interface MessageFieldProps {
  label?: string;
  value: string;
  onInput: (text: string) => void;
  error?: string;
  /** The kind of page that the message is for. */
  contentOf?: (text: string) => Content;
}

/** A page's message. Where it is refused for a curly quote or the like, the plain form is one press away. */
export function MessageField({ label = "Message", contentOf = alpha, ...field }: MessageFieldProps) {
  const canSend = (text: string) =>
    !("reason" in trySample({ mode: "pocsag1200", capcodes: "8", content: contentOf(text) }));
  return (
    <TextField
      label={label}
      {...field}
      remedy={<PlainOffer text={field.value} canSend={canSend} onAccept={field.onInput} />}
    />
  );
}

/** Figures to be read off, each with its name. */
export function Readings({ values }: { values: Record<string, ComponentChildren> }) {
  return (
    <dl class="readings">
      {Object.entries(values).map(([name, value]) => (
        <div key={name}>
          <dt class="caps">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** What the colours of a figure stand for. */
export function Key({ entries }: { entries: readonly (readonly [FieldKind, string])[] }) {
  return (
    <ul class="key">
      {entries.map(([kind, text]) => (
        <li key={text} data-kind={kind}>
          {text}
        </li>
      ))}
    </ul>
  );
}

/** Stretches of a transmission, to the scale of time. */
export function TimeBar({ parts }: { parts: { kind: FieldKind; seconds: number; text?: string; lit?: boolean }[] }) {
  return (
    <div class="time-bar" aria-hidden="true">
      {parts.map(({ kind, seconds, text, lit }, place) => (
        <span key={place} data-kind={kind} data-lit={lit || undefined} style={{ flexGrow: 1000 * seconds }}>
          {text}
        </span>
      ))}
    </div>
  );
}

/** Leads from a stretch of the figure above to the whole width of the one below, which magnifies it. */
export function Funnel({ from, length, of }: { from: number; length: number; of: number }) {
  return (
    <svg class="funnel" viewBox={`0 0 ${of} 1`} preserveAspectRatio="none" aria-hidden="true">
      <polygon points={`${from},0 ${from + length},0 ${of},1 0,1`} />
    </svg>
  );
}

/** What a pager shows of `page`, and whether that is what was `sent`. */
export function Pager({ page, sent, name = "Pager" }: { page: Page | undefined; sent?: string; name?: string }) {
  const wrong = page && sent !== undefined && page.text !== sent;
  const state = !page ? "silent" : page.damaged ? "damaged" : wrong ? "wrong text" : "intact";
  return (
    <Lcd
      caption={
        <>
          <span>{name}</span>
          <span>{state}</span>
        </>
      }
    >
      {[...printable(page?.text ?? "")].map((character, place) =>
        character === LOST ? (
          <mark key={place} title="Lost">
            ?
          </mark>
        ) : (
          character
        ),
      )}
    </Lcd>
  );
}

/** Plays `samples` once. It falls silent when they change or the lesson is left. */
export function Listen({ samples, rate }: { samples: Float32Array | undefined; rate: number }) {
  const [playing, setPlaying] = useState<Float32Array>();
  const on = playing !== undefined && playing === samples;
  useEffect(() => {
    if (!on) return;
    const context = audibleContext();
    const buffer = new AudioBuffer({ length: playing.length, sampleRate: rate });
    buffer.copyToChannel(
      Float32Array.from(playing, (sample) => sample * VOLUME),
      0,
    );
    const source = new AudioBufferSourceNode(context, { buffer });
    source.addEventListener("ended", () => setPlaying(undefined));
    source.connect(context.destination);
    source.start();
    return () => void context.close();
  }, [on, playing, rate]);
  return (
    <Button icon={on ? "stop" : "play"} small disabled={!samples} onClick={() => setPlaying(on ? undefined : samples)}>
      {on ? "Stop" : "Listen"}
    </Button>
  );
}

export const milliseconds = (seconds: number) => `${Math.round(seconds * 1000).toLocaleString("en")} ms`;
