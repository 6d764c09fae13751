import { useEffect, useState } from "preact/hooks";
import { formatRoute, route } from "../state/route";
import { Button } from "./Button";
import { errorText } from "./errorText";
import { TextField } from "./fields";
import { Notice } from "./Notice";

/** A kind of link: how it is made, and what the reader should know before passing it on. */
export interface Link {
  make: () => string | Promise<string>;
  label: string;
  about: string;
}

/** From the route, since the address bar follows late, and an installed page has none. */
const THIS_VIEW: Link = {
  make: () => new URL(formatRoute(route.value), location.href).href,
  label: "Link to this view",
  about: "It opens this view as it stands now.",
};

interface CopyLinkProps {
  link?: Link;
  subject?: unknown;
  label?: string;
}

/** A button, and after a press a notice with the link. That goes when the address or `subject` changes. */
export function CopyLink({ link = THIS_VIEW, subject, label = "Copy link" }: CopyLinkProps) {
  const [made, setMade] = useState<{ url: string; copied: boolean } | { failure: string }>();
  useEffect(() => route.subscribe(() => setMade(undefined)), [subject]);

  const copy = async () => {
    try {
      const url = await link.make();
      // There is no clipboard on an insecure origin, and the browser may refuse it: the link is then copied by hand.
      const copied = await navigator.clipboard?.writeText(url).then(
        () => true,
        () => false,
      );
      setMade({ url, copied });
    } catch (error) {
      setMade({ failure: errorText(error) });
    }
  };

  return (
    <>
      <Button small icon="link" title={label} onClick={copy}>
        <span class="copy-link-label">{label}</span>
      </Button>
      {made && "failure" in made && (
        <Notice tone="error" title="No link could be made">
          {made.failure}
        </Notice>
      )}
      {made && "url" in made && (
        <Notice title={made.copied ? "The link is copied" : "Copy the link from here"}>
          <p>{link.about}</p>
          <TextField mono hideLabel label={link.label} value={made.url} onInput={() => setMade({ ...made })} />
        </Notice>
      )}
    </>
  );
}
