import type { ComponentProps } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "./Button";
import "./menu.css";

interface MenuProps extends Pick<ComponentProps<typeof Button>, "icon" | "disabled"> {
  label: string;
  items: { label: string; act: () => void }[];
}

/** A button that unfolds a few others. A choice, Escape or a move elsewhere folds them again. */
export function Menu({ label, items, ...button }: MenuProps) {
  const [open, setOpen] = useState(false);
  const box = useRef<HTMLFieldSetElement>(null);
  const close = () => {
    box.current?.querySelector("button")?.focus();
    setOpen(false);
  };
  return (
    <fieldset
      ref={box}
      class="menu"
      onKeyDown={({ key }) => key === "Escape" && close()}
      // Safari gives a pressed button no focus, and so names no element here.
      onFocusOut={({ relatedTarget }) =>
        relatedTarget instanceof Node &&
        !box.current?.contains(relatedTarget) &&
        !box.current?.matches(":hover") &&
        setOpen(false)
      }
    >
      <Button variant="quiet" small aria-expanded={open} onClick={() => setOpen(!open)} {...button}>
        {label}
      </Button>
      {open && (
        <div>
          {items.map(({ label, act }) => (
            <Button
              key={label}
              variant="quiet"
              small
              onClick={() => {
                close();
                act();
              }}
            >
              {label}
            </Button>
          ))}
        </div>
      )}
    </fieldset>
  );
}
