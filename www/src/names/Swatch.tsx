import "./swatch.css";

/** An entry's colour, beside its name. The browser drops whatever is not a colour. */
export function Swatch({ colour }: { colour: string | undefined }) {
  return colour ? <span class="name-swatch" style={{ backgroundColor: colour }} /> : null;
}
