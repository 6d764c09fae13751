import { useMemo, useState } from "preact/hooks";
import type { Transmission, WordsForm } from "#receiver";
import { Button, copy, download, errorText, Notice, Segmented, sentence, TextField } from "../../ui";
import { modeInfo } from "../../wasm/modes";
import { loadReceiver, type ReceiverModule } from "../../wasm/receiver";
import type { Scene } from "../scene";
import { toPng, toSvg } from "./figure";
import { PICTURES } from "./pictures";
import "./export.css";

const FORMS = [
  { value: "hex", label: "Hex", ending: "txt" },
  { value: "c", label: "C array", ending: "h" },
  { value: "bits", label: "Bits", ending: "txt" },
  { value: "json", label: "JSON", ending: "json" },
] as const;

/** The panel that takes words and pictures out of the page, once the module that writes words is there. */
export async function load() {
  const wasm = await loadReceiver();
  return ({ scene, transmission }: { scene: Scene; transmission: Transmission }) => (
    <div class="export columns">
      <Words wasm={wasm} transmission={transmission} />
      <Picture scene={scene} />
    </div>
  );
}

function Words({ wasm, transmission }: { wasm: ReceiverModule; transmission: Transmission }) {
  const [form, setForm] = useState<WordsForm>("hex");
  const text = useMemo(() => wasm.writeWords(transmission, form), [transmission, form]);
  const [tried, setTried] = useState<{ text: string; copied: boolean }>();
  const ending = FORMS.find(({ value }) => value === form)?.ending;
  return (
    <div class="stack">
      <Segmented small label="Words as" value={form} onChange={setForm} options={FORMS} />
      <TextField label="The words" hideLabel readOnly multiline rows={6} mono value={text} />
      <div class="cluster">
        <Button small onClick={async () => setTried({ text, copied: await copy(text) })}>
          Copy words
        </Button>
        <Button small icon="download" onClick={() => download([text], `words-${form}.${ending}`, "text/plain")}>
          Save words
        </Button>
        <span class="muted" role="status">
          {tried?.text === text && (tried.copied ? "Copied" : "The browser refused. Copy them from the box.")}
        </span>
      </div>
    </div>
  );
}

function Picture({ scene: { atlas, selected, timed } }: { scene: Scene }) {
  const [kind, setKind] = useState<keyof typeof PICTURES>("word");
  const [failure, setFailure] = useState<string>();
  const index = selected.word ?? 0;
  const word = atlas.description.words[index];
  const figure = useMemo(() => word && PICTURES[kind](atlas, index, word, timed), [kind, atlas, index, timed]);
  const svg = useMemo(() => figure && toSvg(figure), [figure]);
  if (!figure || !svg) return null;
  const savePng = async () => {
    setFailure(undefined);
    try {
      download(await toPng(figure), `${kind}.png`);
    } catch (error) {
      setFailure(sentence(errorText(error)));
    }
  };
  const options = [
    { value: "word", label: "Word" },
    { value: "batch", label: modeInfo(atlas.description.mode).protocol === "flex" ? "Block" : "Batch" },
    { value: "waveform", label: "Waveform" },
  ] as const;
  return (
    <div class="stack">
      <Segmented small label="A picture of the selected" value={kind} onChange={setKind} options={options} />
      <div class="export-preview" ref={(box) => box?.replaceChildren(svg)} />
      <div class="cluster">
        <Button
          small
          icon="download"
          onClick={() => download([new XMLSerializer().serializeToString(svg)], `${kind}.svg`, "image/svg+xml")}
        >
          Save SVG
        </Button>
        <Button small icon="download" onClick={savePng}>
          Save PNG
        </Button>
      </div>
      {failure && <Notice tone="error">{failure}</Notice>}
    </div>
  );
}
