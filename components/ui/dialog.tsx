"use client";

import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { z } from "zod";
import { Button } from "./button";
import { overlayClass } from "./classes";
import { TextField } from "./field";
import { Form, Submit } from "./form";

interface DialogProps {
  /** The button that opens it. Without one it is open from the start, and `onClose` should remove it. */
  trigger?: ReactNode;
  onClose?: () => void;
  title: string;
  description: ReactNode;
  role?: "dialog" | "alertdialog";
  wide?: boolean;
  children: (close: () => void) => ReactNode;
}

export { overlayClass };

export function Dialog({
  trigger,
  onClose,
  title,
  description,
  role = "dialog",
  wide,
  children,
}: DialogProps): ReactNode {
  const [open, setOpen] = useState(!trigger);
  const [opener] = useState(() => (trigger ? null : (document.activeElement as HTMLElement | null)));

  // React mounts twice in development, which Radix also reports as a closing.
  const closed = useRef(false);
  useEffect(() => void (closed.current = !open), [open]);

  function afterClosing(): void {
    opener?.focus();
    onClose?.();
  }

  return (
    <Primitive.Root open={open} onOpenChange={setOpen}>
      {trigger && <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>}
      <Primitive.Portal>
        <Primitive.Overlay className={`${overlayClass} px-3 py-[8vh]`}>
          <Primitive.Content
            role={role}
            onCloseAutoFocus={() => closed.current && afterClosing()}
            className={`relative mx-auto rounded-xl border bg-raised p-5 shadow-xl outline-none ${wide ? "max-w-5xl" : "max-w-md"}`}
          >
            <Primitive.Title className="pr-8 text-base font-semibold wrap-anywhere">{title}</Primitive.Title>
            <Primitive.Description className="mt-1 mb-4 wrap-anywhere text-muted">
              {description}
            </Primitive.Description>
            {children(() => setOpen(false))}
            <Primitive.Close asChild>
              <Button look="quiet" aria-label="Close" className="absolute top-3.5 right-3.5 w-8">
                <X />
              </Button>
            </Primitive.Close>
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

export function Cancel(): ReactNode {
  return (
    <Primitive.Close asChild>
      <Button>Cancel</Button>
    </Primitive.Close>
  );
}

interface ConfirmProps extends Omit<DialogProps, "children" | "role"> {
  action: string;
  look?: "danger" | "primary";
  /** Text that must be typed first. */
  phrase?: string;
  onConfirm: () => Promise<unknown>;
}

/** Asks before something that cannot be undone. A refusal is shown in the dialog. */
export function Confirm({ action, look = "danger", phrase, onConfirm, ...dialog }: ConfirmProps): ReactNode {
  const typed = z.string().refine((text) => text.trim() === phrase, "This does not match.");
  return (
    <Dialog {...dialog} role="alertdialog">
      {(close) => (
        <Form schema={z.object(phrase ? { typed } : {})} onSubmit={() => onConfirm().then(close)}>
          {phrase && <TextField name="typed" label={`Type “${phrase}” to confirm`} autoComplete="off" />}
          <Submit look={look} beside={<Cancel />}>
            {action}
          </Submit>
        </Form>
      )}
    </Dialog>
  );
}
