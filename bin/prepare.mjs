// npm runs this before it packs, for a tarball and for a git URL alike.
import { cpSync } from "node:fs";
import path from "node:path";
import { packed, root, unpackable } from "./package-files.mjs";

for (const file of unpackable) cpSync(path.join(root, file), path.join(root, packed(file)));
