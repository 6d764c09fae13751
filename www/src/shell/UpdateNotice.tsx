import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { update, updateHeld } from "./offline";

export function UpdateNotice() {
  const accept = update.value;
  if (!accept) return null;
  return (
    <div class="update">
      <Notice title="A new version of PagerLab is ready">
        {updateHeld.value && <p>There is no room to keep this version for your other tabs. Close them, then update.</p>}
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
