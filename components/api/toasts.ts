import { toast } from "sonner";
import { messageOf } from "./errors";

/** Options for a mutation that a button runs directly, with no form to show its outcome. */
export function withToast(success: string): { onSuccess: () => void; onError: (error: unknown) => void } {
  return {
    onSuccess: () => void toast.success(success),
    onError: (error) => void toast.error(messageOf(error)),
  };
}

/** For a mutation whose form shows its errors. */
export const saying = (message: string): { onSuccess: () => void } => ({
  onSuccess: () => void toast.success(message),
});
