import type { Page } from "#core";
import { PageText } from "../../../pages/PageText";
import "./pager.css";

interface PagerDeviceProps {
  name: string;
  capcode: number | string;
  /** What it was last called with. Without a page it sleeps. */
  page?: Page;
  /** Counts its calls, so that it shakes anew for the same page. */
  calls?: number;
  /** What it shows while there is no page. */
  resting?: string;
}

/** A drawn pager, with its number on its case. */
export function PagerDevice({ name, capcode, page, calls = 0, resting = "z z z" }: PagerDeviceProps) {
  return (
    <section class="pager-place" aria-label={name} aria-live="polite">
      <div key={calls} class="pager" data-called={page ? true : undefined}>
        <p class="pager-top">
          <span>{name}</span>
          <span class="pager-lamp">{page && (page.damaged ? "Beep! Damaged" : "Beep!")}</span>
        </p>
        <p class="lcd lcd-text">{page ? <PageText text={page.text} /> : <i>{resting}</i>}</p>
        <p class="pager-number">
          <span>
            No. <b>{capcode}</b>
          </span>
        </p>
      </div>
    </section>
  );
}
