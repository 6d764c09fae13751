import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { update } from "./offline";

export function UpdateNotice() {
  const accept = update.value;
  if (!accept) return null;
  return (
    <div class="update">
      <Notice title="A new version of PagerLab is ready">
        <div class="cluster">
          <Button small onClick={accept}>
            Update and reload
          </Button>
          <Button small variant="quiet" onClick={() => (update.value = undefined)}>
            Later
          </Button>
        </div>
      </Notice>
    </div>
  );
}
