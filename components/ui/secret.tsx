"use client";

import { Copy, Download } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Button } from "./button";
import { saveFile } from "./save-file";

async function copy(value: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(value);
    toast.success("Copied.");
  } catch {
    toast.error("The browser would not copy it. Select it and copy it yourself.");
  }
}

/** For a value that is shown once. */
export function Secret({
  label,
  value,
  fileName,
  onDone,
}: {
  label: string;
  value: string;
  /** Offers it as a download too. */
  fileName?: string;
  onDone: () => void;
}): ReactNode {
  return (
    <div className="grid gap-3">
      <output
        aria-label={label}
        className="rounded-md border bg-panel p-3 font-mono text-[13px] break-all whitespace-pre-line select-all"
      >
        {value}
      </output>
      <p className="text-notice">Copy this now. It is not stored, and cannot be shown again.</p>
      <div className="flex flex-wrap justify-end gap-2">
        <Button onClick={onDone}>Done</Button>
        {fileName && (
          <Button onClick={() => saveFile(fileName, `${value}\n`)}>
            <Download /> Download
          </Button>
        )}
        <Button look="primary" autoFocus onClick={() => void copy(value)}>
          <Copy /> Copy
        </Button>
      </div>
    </div>
  );
}
