import * as argon2 from "@node-rs/argon2";
import { expect, vi } from "vitest";
import { httpMutation, signIn } from "../support/http";
import { tokenSentTo } from "../support/mail";
import { procedures } from "../support/procedures";
import { headersOf, scenario } from "../support/scenario";
import { givePassword, password } from "../support/sign-in";
import { fieldsOf, validInput } from "../support/valid-input";

vi.mock("@node-rs/argon2", { spy: true });

scenario(
  "no way in hashes a password of 257 characters, or a new one of 9",
  async ({ as, world, people }) => {
    const { email } = people.loner;
    await givePassword(people.loner);
    await as("visitor").account.requestPasswordReset({ email });
    await as("visitor").account.requestSignUp({ email: "new@example.test" });
    const tokens = { reset: await tokenSentTo(email), signUp: await tokenSentTo("new@example.test") };
    const hashes = () =>
      vi.mocked(argon2.hash).mock.calls.length + vi.mocked(argon2.verify).mock.calls.length;
    const [before, long] = [hashes(), "x".repeat(257)];

    const fields = procedures.flatMap(({ path }) =>
      Object.keys(fieldsOf(path)).flatMap((name) => (/password/i.test(name) ? { path, name } : [])),
    );
    expect(fields.length).toBeGreaterThan(4);
    for (const { path, name } of fields) {
      const token = path === "account.resetPassword" ? tokens.reset : tokens.signUp;
      const isNew = !fieldsOf(path)[name]!.safeParse(undefined).success;
      for (const value of isNew ? [long, "x".repeat(9)] : [long]) {
        const input = { currentPassword: password, ...validInput(path, { token }), [name]: value };
        const { body } = await httpMutation(path, input, headersOf(world, "loner"));
        expect(body.error?.data.fieldErrors, path).toEqual({ [name]: expect.any(String) });
      }
    }
    expect([await signIn(email, long), hashes()]).toEqual([undefined, before]);
    expect([await signIn(email, password), hashes()]).toEqual([expect.any(String), before + 1]);
  },
);
