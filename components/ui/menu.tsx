"use client";

import { Ellipsis } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { useRef, useState, type ComponentProps, type ReactNode } from "react";
import { Button } from "./button";

export function Menu({
  trigger,
  defaultOpen,
  children,
  ...content
}: { trigger: ReactNode; defaultOpen?: boolean } & ComponentProps<typeof DropdownMenu.Content>): ReactNode {
  return (
    <DropdownMenu.Root modal={false} defaultOpen={defaultOpen}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      {/* No portal: a menu stays in the landmark, or the dialog, that its button is in. */}
      <DropdownMenu.Content
        align="start"
        sideOffset={4}
        collisionPadding={8}
        {...content}
        className="z-50 max-h-(--radix-dropdown-menu-content-available-height) w-60 overflow-y-auto rounded-lg border bg-raised p-1 shadow-lg outline-none"
      >
        {children}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

export function MenuItem(props: ComponentProps<typeof DropdownMenu.Item>): ReactNode {
  return (
    <DropdownMenu.Item
      {...props}
      className="flex h-8 cursor-pointer items-center gap-2 rounded-md px-2 outline-none data-highlighted:bg-hover [&>svg]:size-4 [&>svg]:shrink-0 [&>svg]:text-muted"
    />
  );
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="-mx-1 my-1 h-px bg-line" />;
}

/** A row's rarer actions. Each is a dialog with no trigger, by the label of its menu item. */
export function DialogMenu({
  label,
  dialogs,
}: {
  label: string;
  dialogs: Record<string, false | ((onClose: () => void) => ReactNode)>;
}): ReactNode {
  const [open, setOpen] = useState<{ render: (onClose: () => void) => ReactNode }>();
  const chosen = useRef<typeof open>(undefined);
  const items = Object.entries(dialogs).flatMap(([name, render]) => (render ? { name, render } : []));

  // Only once the menu has handed the focus back, so that the dialog returns it to the same button.
  function openChosen(): void {
    const item = chosen.current;
    chosen.current = undefined;
    if (item) setTimeout(() => setOpen(item));
  }

  if (items.length === 0) return null;
  const trigger = (
    <Button look="quiet" aria-label={label} className="w-8">
      <Ellipsis />
    </Button>
  );
  return (
    <>
      <Menu trigger={trigger} align="end" onCloseAutoFocus={openChosen}>
        {items.map((item) => (
          <MenuItem key={item.name} onSelect={() => (chosen.current = item)}>
            {item.name}
          </MenuItem>
        ))}
      </Menu>
      {open?.render(() => setOpen(undefined))}
    </>
  );
}
