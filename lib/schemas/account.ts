import { z } from "zod";
import { email, line, token } from "./common";

export const password = z
  .string("Enter a password.")
  .min(10, "Use at least 10 characters.")
  .max(256, "Use at most 256 characters.");

export const requestLinkInput = z.object({ email, returnTo: z.string().max(2000).optional() });
export const completeSignUpInput = z.object({ token, name: line("your name", 100), password });
export const signInInput = z.object({
  email,
  password: z.string().min(1, "Enter your password.").max(256, "Use at most 256 characters."),
});
export const tokenInput = z.object({ token });
export const previewLinkInput = tokenInput.extend({
  purpose: z.enum(["signUp", "signIn", "resetPassword", "changeEmail"]),
});
export const resetPasswordInput = z.object({ token, password });
export const emailInput = z.object({ email });
export const renameInput = completeSignUpInput.pick({ name: true });

const currentPassword = z.string().max(256, "Use at most 256 characters.").optional();
export const changePasswordInput = z.object({ currentPassword, password });
export const deleteAccountInput = z.object({ password: currentPassword }).optional();

export const codeInput = z.object({
  code: z.string().trim().min(1, "Enter a code.").max(64, "This is not a code."),
});

export const walletInput = z.object({
  address: z.string().regex(/^0x[\da-f]{40}$/i, "This is not a wallet's address."),
  chainId: z.int().positive(),
});
export const signedInput = z.object({
  message: z
    .string()
    .max(2000)
    .regex(/^[\n -~]*$/),
  signature: z.string().max(200),
});
