// A picture as a list of shapes, from which both an SVG and a PNG are made. Colours are named by their tokens.

export type Shape =
  | { box: [x: number, y: number, width: number, height: number]; colour: string }
  | { line: [x: number, y: number][]; thickness: number; colour: string }
  | { text: string; at: [x: number, y: number]; size: number; colour: string; mono?: true; left?: true };

export interface Figure {
  title: string;
  width: number;
  height: number;
  shapes: Shape[];
}

/** A PNG has this many pixels to the unit, which fills a 4K slide. */
const PNG_SCALE = 3;

/** A token as it is on paper, whatever the theme: a slide is no part of this page. Any other name is a colour. */
function token(name: string) {
  const probe = Object.assign(document.createElement("div"), { className: "light" });
  const value = getComputedStyle(document.body.appendChild(probe)).getPropertyValue(`--${name}`).trim();
  probe.remove();
  return value || name;
}

function onPaper() {
  const known = new Map<string, string>();
  return (name: string) => known.get(name) ?? (known.set(name, token(name)).get(name) as string);
}

const fontOf = ({ mono }: { mono?: true }) => (mono ? "font-mono" : "font-sans");

export function toSvg({ title, width, height, shapes }: Figure): SVGElement {
  const token = onPaper();
  const element = (name: string, attributes: Record<string, string | number>, text?: string) => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
    made.textContent = text ?? null;
    return made;
  };
  const drawn = shapes.map((shape) => {
    const colour = token(shape.colour);
    if ("box" in shape) {
      const [x, y, width, height] = shape.box;
      return element("rect", { x, y, width, height, fill: colour });
    }
    if ("line" in shape) {
      return element("polyline", {
        points: shape.line.join(" "),
        fill: "none",
        stroke: colour,
        "stroke-width": shape.thickness,
      });
    }
    const font = {
      "font-family": token(fontOf(shape)),
      "font-size": shape.size,
      "text-anchor": shape.left ? "start" : "middle",
    };
    return element("text", { x: shape.at[0], y: shape.at[1], fill: colour, ...font }, shape.text);
  });
  const svg = element("svg", { viewBox: `0 0 ${width} ${height}`, width, height, role: "img" });
  svg.append(element("title", {}, title), element("rect", { width, height, fill: "white" }), ...drawn);
  return svg;
}

export function toPng({ width, height, shapes }: Figure): Promise<Blob> {
  const token = onPaper();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: PNG_SCALE * width,
    height: PNG_SCALE * height,
  });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(PNG_SCALE, PNG_SCALE);
  for (const shape of [{ box: [0, 0, width, height], colour: "white" } satisfies Shape, ...shapes]) {
    context.fillStyle = context.strokeStyle = token(shape.colour);
    if ("box" in shape) context.fillRect(...shape.box);
    else if ("line" in shape) {
      context.lineWidth = shape.thickness;
      context.stroke(new Path2D(`M${shape.line.join("L")}`));
    } else {
      context.font = `${shape.size}px ${token(fontOf(shape))}`;
      context.textAlign = shape.left ? "left" : "center";
      context.fillText(shape.text, ...shape.at);
    }
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) =>
      png ? resolve(png) : reject(new Error("the picture is too large for a PNG: save it as SVG")),
    ),
  );
}
