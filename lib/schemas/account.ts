import { z } from "zod";
import { email, line, token } from "./common";

export const password = z
  .string("Enter a password.")
  .min(10, "Use at least 10 characters.")
  .max(256, "Use at most 256 characters.");

export const requestSignUpInput = z.object({ email, returnTo: z.string().max(2000).optional() });
export const completeSignUpInput = z.object({ token, name: line("your name", 100), password });
export const signInInput = z.object({
  email,
  password: z.string().min(1, "Enter your password.").max(256, "Use at most 256 characters."),
});
export const tokenInput = z.object({ token });
