import type { ComponentChildren } from "preact";
import { Help } from "./Help";
import { Icon } from "./Icon";

export type Tone = "info" | "success" | "warning" | "error";

interface NoticeProps {
  tone?: Tone;
  /** What happened. The children say what to do next. */
  title?: ComponentChildren;
  /** The part of the manual that says more. */
  help?: string;
  children?: ComponentChildren;
}

export function Notice({ tone = "info", title, help, children }: NoticeProps) {
  return (
    <div class="notice" data-tone={tone} role={tone === "error" ? "alert" : "status"}>
      <Icon name={tone === "success" ? "check" : tone} />
      <div class="notice-body">
        {title && <strong class="notice-title">{title}</strong>}
        {children}
        {help && <Help section={help} />}
      </div>
    </div>
  );
}
