import type { JSX } from "preact";
import { state, type Toast, update } from "../box/state.js";
import { ignoreSecondTap } from "./double-tap.js";
import { IconButton } from "./icon.js";

const TOAST_MS = { plain: 3000, weighty: 15_000 };

let timer: number | undefined;

/** Without a toast, it clears the one that shows. */
export function say(toast?: Toast): void {
  clearTimeout(timer);
  update({ toast });
  if (toast && !toast.waiting)
    timer = setTimeout(say, toast.undo || toast.failed ? TOAST_MS.weighty : TOAST_MS.plain);
}

export function sayFailure({ message }: Error): void {
  say({ text: message, failed: true });
}

export function Toaster(): JSX.Element {
  const { toast } = state;
  return (
    <div class="toaster" role="status">
      {toast && (
        <div
          class={`toast ${toast.failed ? "failed" : ""} ${toast.waiting ? "busy" : ""}`}
          onClick={ignoreSecondTap}
        >
          <span>{toast.text}</span>
          {toast.undo && <button onClick={toast.undo}>Undo</button>}
          <IconButton icon="close" label="Dismiss" onClick={() => say()} />
        </div>
      )}
    </div>
  );
}
