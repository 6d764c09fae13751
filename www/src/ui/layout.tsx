import type { ComponentChildren } from "preact";
import { useEffect, useId } from "preact/hooks";
import { Help } from "./Help";
import type { Tone } from "./Notice";

interface Parent {
  children?: ComponentChildren;
}

/** A view's heading, which also names the browser's tab, and a sentence on what the view is for. */
export function ViewHeader({ title, lede, children }: Parent & { title: string; lede?: ComponentChildren }) {
  useEffect(() => {
    document.title = `${title} · PagerLab`;
  }, [title]);
  return (
    <header class="view-header">
      <h1>{title}</h1>
      {(lede || children) && (
        <p>
          {lede}
          {children}
        </p>
      )}
    </header>
  );
}

interface PanelProps extends Parent {
  title?: ComponentChildren;
  /** The part of the manual that explains it. */
  help?: string;
  actions?: ComponentChildren;
}

/** A part of the instrument, with its name and its controls along the top. */
export function Panel({ title, help, actions, children }: PanelProps) {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={title ? id : undefined}>
      {(title || actions) && (
        <header class="panel-head">
          {title && <h2 id={id}>{title}</h2>}
          {help && <Help section={help} subject="this panel" />}
          {actions && <div class="cluster">{actions}</div>}
        </header>
      )}
      <div class="panel-body">{children}</div>
    </section>
  );
}

interface DisclosureProps extends Parent {
  summary: ComponentChildren;
  open?: boolean;
  onToggle?: (open: boolean) => void;
}

/** Rare settings and deeper detail, folded away. */
export function Disclosure({ summary, open, onToggle, children }: DisclosureProps) {
  return (
    <details class="disclosure" open={open} onToggle={(event) => onToggle?.(event.currentTarget.open)}>
      <summary>{summary}</summary>
      <div class="disclosure-body">{children}</div>
    </details>
  );
}

/** A word or two of status. */
export function Badge({ tone, title, children }: Parent & { tone?: Tone; title?: string }) {
  return (
    <span class="badge" data-tone={tone} title={title}>
      {children}
    </span>
  );
}

/** A pager's display: what the person who carries it would read. */
export function Lcd({ caption, children }: Parent & { caption?: ComponentChildren }) {
  return (
    <div class="lcd">
      {caption && <div class="lcd-caption">{caption}</div>}
      <div class="lcd-text">{children}</div>
    </div>
  );
}
