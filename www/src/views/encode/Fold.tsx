import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Badge, Disclosure } from "../../ui";

interface FoldProps {
  summary: string;
  /** Whether something inside is not at its default, which must not go unnoticed while folded away. */
  changed?: boolean;
  /** Whether something inside is refused. That unfolds it. */
  refused?: boolean;
  children: ComponentChildren;
}

/** Rare settings. They are drawn only while they are in sight. */
export function Fold({ summary, changed, refused, children }: FoldProps) {
  const [open, setOpen] = useState(false);
  useLayoutEffect(() => {
    if (refused) setOpen(true);
  }, [refused]);
  const title = (
    <>
      {summary}
      {changed && !open && <Badge tone={refused ? "error" : "info"}>{refused ? "refused" : "changed"}</Badge>}
    </>
  );
  return (
    <Disclosure summary={title} open={open} onToggle={setOpen}>
      {open && <div class="stack">{children}</div>}
    </Disclosure>
  );
}
