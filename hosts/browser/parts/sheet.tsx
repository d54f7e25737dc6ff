import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ignoreSecondTap } from "./double-tap.js";
import { IconButton } from "./icon.js";
import { Reconnecting } from "./notices.js";
import { Toaster } from "./toast.js";

/** A pull on the title that goes this far closes the sheet. */
const DISMISS_PIXELS = 90;

interface SheetProps {
  title: string;
  /** It holds typing, which a stray touch beside it must not throw away. */
  firm?: boolean;
  children: ComponentChildren;
  onClose(): void;
}

/** Rises from the bottom of a phone, and floats on a wide screen. It covers the page, so it has the page's messages too. */
export function Sheet({ title, firm, children, onClose }: SheetProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const pulledFrom = useRef(0);

  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement;
    dialog.current?.showModal();
    ignoreSecondTap();
    return () => {
      ignoreSecondTap();
      setTimeout(() => opener.focus({ preventScroll: true }));
    };
  }, []);

  function pull({ changedTouches, type }: TouchEvent): void {
    const { clientY } = changedTouches[0];
    if (type === "touchstart") pulledFrom.current = clientY;
    const distance = Math.max(0, clientY - pulledFrom.current);
    dialog.current?.style.setProperty("--pull", `${type === "touchmove" ? distance : 0}px`);
    if (type === "touchend" && distance > DISMISS_PIXELS) onClose();
  }

  return (
    <dialog
      ref={dialog}
      aria-label={title}
      onClose={({ currentTarget }) => {
        // Escape has closed it, but its owner may keep it.
        if (firm && currentTarget.isConnected) currentTarget.showModal();
        onClose();
      }}
      onClick={({ target }) => target === dialog.current && !firm && onClose()}
    >
      <header onTouchStart={pull} onTouchMove={pull} onTouchEnd={pull} onTouchCancel={pull}>
        <h2 tabIndex={-1} autofocus>
          {title}
        </h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
        <Reconnecting />
      </header>
      <div class="stack">{children}</div>
      <Toaster />
    </dialog>
  );
}
