import { useCallback } from "preact/hooks";
import type { Eye } from "#receiver";
import { Canvas, type Draw } from "./Canvas";

/** The values of an `Eye` are signed bytes, with the outer levels at half of their range. */
const FULL_SCALE = 128;

/** Many stretches of a waveform laid over each other. The wider the gap in the middle, the surer each decision. */
export function EyeDiagram({ eye, height = 160 }: { eye: Eye; height?: number }) {
  const draw = useCallback<Draw>(
    (context, width, height, token) => {
      const y = (value: number) => (height / 2) * (1 - value / FULL_SCALE);
      context.fillStyle = token("scope-grid");
      for (const share of [1 / 4, 1 / 2, 3 / 4]) {
        context.fillRect(0, Math.round(height * share), width, 1);
        context.fillRect(Math.round(width * share), 0, 1, height);
      }

      const count = eye.points > 1 ? Math.floor(eye.traces.length / eye.points) : 0;
      context.strokeStyle = token("scope-trace");
      context.lineJoin = "round";
      context.lineWidth = 1.25;
      // Faint traces add up where many pass, as on a phosphor screen.
      context.globalAlpha = Math.min(0.7, 2.5 / Math.sqrt(count));
      for (let trace = 0; trace < count; trace++) {
        context.beginPath();
        for (let point = 0; point < eye.points; point++) {
          context.lineTo((width * point) / (eye.points - 1), y(eye.traces[trace * eye.points + point] ?? 0));
        }
        context.stroke();
      }
    },
    [eye],
  );
  return (
    <div class="scope">
      <Canvas label="Eye diagram: the received waveform, two symbols at a time" height={height} draw={draw} />
    </div>
  );
}
