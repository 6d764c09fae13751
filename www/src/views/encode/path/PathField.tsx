import { useState } from "preact/hooks";
import type { AudioPath } from "#receiver";
import { setUrlParams } from "../../../state/route";
import { Button, Canvas, type Draw, download, SelectField, TextField } from "../../../ui";
import { loadReceiver, type ReceiverModule } from "../../../wasm/receiver";
import { useLatest } from "../../../wasm/useLatest";
import { Fold } from "../Fold";
import { keepPath, paths } from "./bench";

export const choosePath = (name?: string, changes = {}) =>
  setUrlParams({ signal: "mic", path: name || undefined, ...changes });

/** The choice of the path that the sound is shaped for. */
export function PathField({ chosen = "" }: { chosen?: string }) {
  const { result } = useLatest("", async () => {
    const wasm = await loadReceiver();
    return { wasm, typical: wasm.typicalPaths() };
  });
  const [removed, setRemoved] = useState<AudioPath>();
  const own = paths.value.find(({ name }) => name === chosen);
  const names = new Set(
    [...paths.value, ...(result?.typical ?? []), { name: chosen }].map(({ name }) => name).filter(Boolean),
  );
  const options = [
    { value: "", label: "None: a gentle bass cut" },
    ...[...names].map((name) => ({ value: name, label: name })),
  ];
  const remove = (path: AudioPath) => {
    paths.change((kept) => kept.filter(({ name }) => name !== path.name));
    setRemoved(path);
    choosePath();
  };
  const restore = (path: AudioPath) => {
    setRemoved(undefined);
    choosePath(keepPath(path));
  };
  return (
    <>
      <SelectField
        label="Path"
        value={chosen}
        options={options}
        onChange={choosePath}
        hint={
          own ? "Play at the volume at which it was measured." : "Most radios need their own: see “Measure my radio”."
        }
      />
      {removed && (
        <div>
          <Button small icon="undo" onClick={() => restore(removed)}>
            Bring back “{removed.name}”
          </Button>
        </div>
      )}
      {own && result && (
        <>
          <Response path={own} wasm={result.wasm} />
          <Fold summary="Rename, save or delete this path">
            <Rename key={own.name} path={own} />
            <div class="cluster">
              <Button
                small
                icon="download"
                onClick={() => download([JSON.stringify(own)], `${own.name}.json`, "application/json")}
              >
                Save as a file
              </Button>
              <Button small variant="quiet" onClick={() => remove(own)}>
                Delete
              </Button>
            </div>
          </Fold>
        </>
      )}
    </>
  );
}

function Rename({ path }: { path: AudioPath }) {
  const [name, setName] = useState(path.name);
  const submit = (event: Event) => {
    event.preventDefault();
    choosePath(keepPath({ ...path, name }, path.name));
  };
  return (
    <form class="stack" onSubmit={submit}>
      <TextField label="Its name" value={name} onInput={setName} />
      <div>
        <Button small type="submit" disabled={name === path.name}>
          Rename
        </Button>
      </div>
    </form>
  );
}

const PLOT = { lowestHz: 40, highestHz: 3200, lowestDb: -40, highestDb: 50 };

/** The path's headroom against frequency. */
function Response({ path, wasm }: { path: AudioPath; wasm: ReceiverModule }) {
  const draw: Draw = (context, width, height, token) => {
    const { lowestHz, highestHz, lowestDb, highestDb } = PLOT;
    const x = (hz: number) => (width * Math.log(hz / lowestHz)) / Math.log(highestHz / lowestHz);
    const y = (db: number) => (height * (highestDb - db)) / (highestDb - lowestDb);
    const rule = (text: string, [left, top]: [number, number], line: [number, number, number, number]) => {
      context.fillStyle = token("scope-grid");
      context.fillRect(...line);
      context.fillStyle = token("scope-ink");
      context.fillText(text, left + 3, top - 3);
    };
    for (const hz of [100, 300, 1000]) rule(`${hz} Hz`, [x(hz), height], [x(hz), 0, 1, height]);
    for (const db of [0, 30]) rule(db ? `+${db} dB` : "Limiter", [0, y(db)], [0, y(db), width, 1]);
    const points = wasm.readPath(JSON.stringify(path)) ? wasm.pathHeadroom(path) : [];
    context.beginPath();
    for (let at = 2; at < points.length; at += 2) context.lineTo(x(points[at] ?? 0), y(points[at + 1] ?? 0));
    context.strokeStyle = token("scope-trace");
    context.stroke();
  };
  return (
    <div class="scope">
      <Canvas
        label="The path’s response: how far a tone of full scale would pass the limiter"
        height={120}
        draw={draw}
      />
    </div>
  );
}
