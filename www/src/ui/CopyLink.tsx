import { useEffect, useState } from "preact/hooks";
import { embedHere, hidesAnswers, linkHere } from "../state/link";
import { route } from "../state/route";
import { Button } from "./Button";
import { copy } from "./clipboard";
import { errorText } from "./errorText";
import { TextField } from "./fields";
import { Notice } from "./Notice";

/** A kind of link: how it is made, and what the reader should know before passing it on. */
export interface Link {
  make: () => string | Promise<string>;
  label: string;
  about: string;
}

const thisView = (): Link => ({
  make: linkHere,
  label: "Link to this view",
  about: `It opens this view as it stands now${hidesAnswers() ? ", but with none of the answers" : ""}.`,
});

interface CopyLinkProps {
  link?: Link;
  subject?: unknown;
  label?: string;
}

/** A button, and after a press a notice with the link. That goes when the address or `subject` changes. */
export function CopyLink({ link, subject, label = "Copy link" }: CopyLinkProps) {
  const [made, setMade] = useState<(Link & { url: string; copied: boolean; frame?: string }) | { failure: string }>();
  useEffect(() => route.subscribe(() => setMade(undefined)), [subject]);

  const make = async () => {
    try {
      const kind = link ?? thisView();
      const url = await kind.make();
      setMade({ ...kind, url, copied: await copy(url), frame: link ? undefined : embedHere() });
    } catch (error) {
      setMade({ failure: errorText(error) });
    }
  };

  return (
    <>
      <Button small icon="link" title={label} onClick={make}>
        <span class="copy-link-label">{label}</span>
      </Button>
      {made && "failure" in made && (
        <Notice tone="error" title="No link could be made">
          {made.failure}
        </Notice>
      )}
      {made && "url" in made && (
        <Notice title={made.copied ? "The link is copied" : "Copy the link from here"}>
          <p>{made.about}</p>
          <TextField mono hideLabel readOnly label={made.label} value={made.url} />
          {made.frame && <TextField mono readOnly label="To embed its figure in your own site" value={made.frame} />}
        </Notice>
      )}
    </>
  );
}
