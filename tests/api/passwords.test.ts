import { expect } from "vitest";
import { signIn } from "../support/http";
import { scenario } from "../support/scenario";
import { givePassword, password } from "../support/sign-in";

const email = "author@example.test";

scenario.for(["onlylowercase", " spaces around ", "пароль 🔑 密码 ünï", "long".repeat(64)])(
  "a password may be anything, and must be given exactly (%#)",
  async (chosen, { as, people }) => {
    await givePassword(people.author);
    await as("author").account.changePassword({ currentPassword: password, password: chosen });
    for (const near of [chosen.slice(0, -1), chosen.toUpperCase(), `${chosen.trim()} `])
      expect(await signIn(email, near), near).toBeFalsy();
    expect(await signIn(email, chosen)).toBeTruthy();
  },
);

scenario("each sign-in gets a new token of at least 128 bits", async ({ people }) => {
  await givePassword(people.author);
  const cookies = [await signIn(email, password), await signIn(email, password)];
  expect(new Set(cookies).size).toBe(2);
  for (const cookie of cookies)
    expect(Buffer.from(cookie!.split("=")[1]!, "base64url").length).toBeGreaterThanOrEqual(16);
});
