import type { ComponentChildren } from "preact";
import { Icon } from "../ui";

/** A link in a list of the class `cards`. */
export function Card(props: { href: string; mark?: ComponentChildren; title: string; blurb: string }) {
  return (
    <li>
      <a href={props.href}>
        {props.mark ?? (
          <span class="lesson-mark">
            <Icon name="search" />
          </span>
        )}
        <strong>{props.title}</strong>
        <span>{props.blurb}</span>
      </a>
    </li>
  );
}
