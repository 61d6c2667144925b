import { isIP } from "node:net";

const hidden = "[redacted]";
const longest = 8000;
const secretName = "password|passwd|secret|token|cookie|authorization";
const secretKey = new RegExp(`${secretName}|email|address|user.?agent|^(ip|input|body)$`, "i");

type Rule = [pattern: RegExp, replace: (found: string, kept?: string) => string];

const keepStart: Rule[1] = (_, kept = "") => kept + hidden;

// Prisma, Postgres and JSON.parse put values in quotes, unescaped. Postgres's own names are worth keeping.
const quoted: Rule = [
  /\b((?:column|relation|table|constraint|index|role|database|schema) "\w{1,63}")|"(?:.*"|.*)/g,
  (_, name) => name ?? hidden,
];

const rules: Rule[] = [
  // A URL's login, and its query, which is where links carry tokens and tRPC its input.
  [/(:\/\/)[^\s/]+(?=@)/g, keepStart],
  [/((?<=\S)\?)\S+/g, keepStart],
  quoted,
  [/(\)=|Failing row contains )\(.*/g, keepStart],
  [
    new RegExp(`((?:${secretName})\\w{0,20}'?(?:=|: ?)|\\binput=|\\bBearer |(?=\\$argon2)).+`, "gi"),
    keepStart,
  ],
  [/[^\s<>()[\],;:]{1,64}(?:@|%40)(?:[\p{L}\d-]+\.)+\p{L}[\p{L}\d-]*/gu, () => hidden],
  // A random token. Ids are shorter, and the names of built files have one case.
  [/[\w-]{40,}/g, (word) => (/[a-z]/.test(word) && /[A-Z]/.test(word) ? hidden : word)],
  // The host of a web address is a server, such as this one. Any other IP address may be a person's.
  [/(?<!https?:\/\/|\d)\d{1,3}(?:\.\d{1,3}){3}/g, () => hidden],
  [
    /(?<!https?:\/\/\[|\w)[\da-f]{0,4}(?::[\da-f]{0,4}){2,8}/gi,
    (found) => ([found, found.replace(/:\d*$/, "")].some((part) => isIP(part)) ? hidden : found),
  ],
];

/** Text without what looks like a password, token, cookie, email address or IP address. It errs towards hiding. */
export function scrub(text: string, { keepQuoted = false } = {}): string {
  // Cut first to bound the patterns' work, and again afterwards to drop a secret that the cut left half of.
  const clean = rules
    .filter((rule) => !keepQuoted || rule !== quoted)
    .reduce((rest, [pattern, replace]) => rest.replace(pattern, replace), text.slice(0, longest));
  return text.length > longest ? `${clean.slice(0, -400)}…` : clean;
}

/** Scrubs every string at any depth, and hides whatever a key names as secret. */
export function scrubJson(json: string): string {
  return JSON.stringify(JSON.parse(json), (key, value: unknown) => {
    if (secretKey.test(key)) return hidden;
    return typeof value === "string" ? scrub(value) : value;
  });
}
