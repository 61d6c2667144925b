import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** npm leaves these out of a package, so they travel in it under other names. */
export const unpackable = ["package-lock.json", ".gitignore"];

/** @param {string} file */
export const packed = (file) => path.join("bin", "packed", `copy-of-${file}.txt`);
